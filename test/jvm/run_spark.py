"""Runs each line's `code` in one Spark session, and prints its `answer` or its error."""

import json
import sys

from pyspark.sql import SparkSession

spark = SparkSession.builder.config(map=json.loads(sys.argv[1])).getOrCreate()
spark.sparkContext.setLogLevel("OFF")
for line in sys.stdin:
    question = json.loads(line)
    scope = {**question, "spark": spark}
    try:
        exec(question["code"], scope)
        print(json.dumps({"answer": scope.get("answer")}), flush=True)
    except Exception as error:
        print(json.dumps({"error": str(error)[:2000]}), flush=True)

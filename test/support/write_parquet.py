import datetime
import random
import sys
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq

kind, folder = sys.argv[1:]

if kind == "small":
    item = pa.struct([("price", pa.decimal128(5, 2)), ("tags", pa.list_(pa.string()))])
    table = pa.table({
        "id": pa.array([2**53 + 1, -(2**63), None]),
        "amount": pa.array([Decimal("12345678901234567890.123456"), Decimal("-0.000001"), None], pa.decimal128(38, 6)),
        "at": pa.array([1767600000123456, -1, None], pa.timestamp("us", "UTC")),
        "local": pa.array([1767600000000000001, 0, None], pa.timestamp("ns")),
        "day": pa.array([datetime.date(2026, 1, 5), datetime.date(1, 1, 1), None]),
        "ratio": pa.array([0.1, float("nan"), None], pa.float32()),
        "note": pa.array(["<b>Zoë</b>", "null", None]),
        "raw": pa.array([b"\x00\xff", b"", None]),
        "items": pa.array([[{"price": Decimal("1.10"), "tags": ["a", None]}], [], None], pa.list_(item)),
        "counts": pa.array([[("a", 2**62)], [], None], pa.map_(pa.string(), pa.int64())),
    })
    for codec in ["snappy", "gzip", "zstd"]:
        pq.write_table(table, f"{folder}/{codec}.parquet", compression=codec)
else:
    random.seed(1)
    rows = range(300_000)
    table = pa.table({
        "id": pa.array(rows),
        "text": [random.randbytes(100).hex() for _ in rows],
        "list": [[random.getrandbits(60) for _ in range(row % 9)] for row in rows],
    })
    pq.write_table(table, f"{folder}/one-group.parquet", data_page_version="2.0")
    pq.write_table(table.slice(0, 1000), f"{folder}/tiny-pages.parquet", data_page_size=64, write_batch_size=4, row_group_size=150)

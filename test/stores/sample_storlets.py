"""The two Java sample storlets, quirks included, for a Swift that has no containers to run them in.

Run by itself, it answers each recorded invocation on its input, so that a test can hold it to the Java.
"""

import json
import os
import re
import sys

TESTS = {
    "EqualTo": lambda field, operand: field == operand,
    "NotEqualTo": lambda field, operand: field != operand,
    "StringStartsWith": str.startswith,
    "StringEndsWith": str.endswith,
    "StringContains": lambda field, operand: operand in field,
}


def java_split(text):
    fields = text.split(",")
    while text and fields and fields[-1] == "":
        fields.pop()
    return fields


def java_chars(text):
    units = text.encode("utf-16-be", "surrogatepass")
    return "".join(chr(int.from_bytes(units[at : at + 2], "big")) for at in range(0, len(units), 2))


def field_at(row, column):
    if column < 0:
        raise IndexError(column)
    return row[column]


def lines_of(data):
    return [line.decode(errors="replace") for line in data.splitlines()]


def operands_of(text):
    operands, depth = [""], 0
    for character in text:
        depth += (character in "([") - (character in ")]")
        if character == "," and depth <= 0:
            operands.append("")
        else:
            operands[-1] += character
    return operands


def compile_clause(text):
    """Gives the clause's test, and the highest column that it names."""
    if not text:
        return lambda row: True, 0
    joint = re.fullmatch(r"(And|Or)\((.*).", text)
    if " " in text or joint:
        parts = [compile_clause(part) for part in (text.split(" ") if " " in text else operands_of(joint[2]))]
        if len(parts) < 2:
            raise ValueError(text)
        quantifier = any if " " not in text and joint[1] == "Or" else all
        return lambda row: quantifier(test(row) for test, _ in parts), max(column for _, column in parts)
    name, column, operand = re.match(r"(\w+)\(([+-]?\d{1,9}),([^,]*)[^,]", java_chars(text)).groups()
    test = TESTS[name]
    return lambda row: test(java_chars(field_at(row, int(column))), operand), int(column)


def bounds(params):
    int(params["max_record_line"])
    return int(params["start"]), int(params["end"]), params["first_partition"].lower() == "true"


def identity(params, data):
    try:
        position, end, is_first = bounds(params)
    except (KeyError, ValueError):
        return ""
    output = []
    for number, line in enumerate(lines_of(data)):
        if is_first if number == 0 else position <= end + 1:
            output.append(line + "\n")
        position += len(line.encode("utf-16-le")) // 2 + 1
    return "".join(output)


def csv(params, data):
    position, end, is_first = bounds(params)
    selected = params.get("selected_columns")
    columns = [int(column) for column in java_split(selected)] if selected else []
    clause = params.get("where_clause", "").replace("XYZYX", " ").strip()
    test, highest = compile_clause(clause)
    line_end = params.get("delimiter") or "\n"
    output = []
    for number, line in enumerate(lines_of(data)):
        row = java_split(line)
        try:
            if (is_first or number > 0) and position <= end + 2 and len(row) >= highest and test(row):
                output.append((",".join(field_at(row, column) for column in columns if column < len(row)) if columns else line) + line_end)
        except IndexError:
            pass
        position += len((line + line_end).encode())
    return "".join(output)


def run(storlet, params, data):
    """The output, or None for a refusal."""
    try:
        return (csv if storlet.startswith("csv") else identity)(params, data)
    except (AttributeError, KeyError, ValueError):
        return None


if __name__ == "__main__":
    for recorded in map(json.loads, sys.stdin):
        print(json.dumps({"output": run(recorded["storlet"], recorded["params"], recorded["input"].encode())}))
else:
    from storlets.gateway.common.exceptions import StorletRuntimeException
    from storlets.gateway.common.stob import StorletData, StorletResponse
    from storlets.gateway.gateways.container.gateway import StorletGatewayContainer

    class Gateway(StorletGatewayContainer):
        def invocation_flow(self, request):
            if request.data.has_fd:
                # On an object server the gateway gets the whole file, and cuts the range itself.
                with open(os.dup(request.data.data_fd), "rb") as file:
                    file.seek(request.start if request.has_range else 0)
                    data = file.read(request.end - request.start if request.has_range else -1)
            else:
                data = b"".join(request.data.data_iter)
            output = run(request.storlet_id, request.params, data)
            if output is None:
                raise StorletRuntimeException()
            return StorletResponse(StorletData({}, iter([output.encode()])))

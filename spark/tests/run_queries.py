"""Runs the statements of a file, which blank lines part, and writes the types and rows of each as a line of JSON."""

import json
import sys
from pathlib import Path

from pyspark.sql import SparkSession

statements, results = map(Path, sys.argv[1:])
with SparkSession.builder.config("spark.sql.session.timeZone", "UTC").getOrCreate() as spark, results.open("w") as out:
    for statement in statements.read_text().split("\n\n"):
        table = spark.sql(statement)
        rows = [json.loads(row) for row in table.toJSON().collect()]
        print(json.dumps({"types": dict(table.dtypes), "rows": rows}), file=out)

"""Runs wiredump over a fleet's captures on Apache Spark, and writes the records as Parquet, partitioned by date.

    spark-submit captures_to_parquet.py --wiredump dist/wiredump CAPTURES OUTPUT -- --requests

CAPTURES has a folder for each host. What follows -- goes to wiredump. docs/fleets.md has the rest.
"""

import argparse
import os
import re
import struct
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pyarrow.parquet as pq
from py4j.protocol import Py4JJavaError
from pyspark import AccumulatorParam, SparkFiles
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.pandas.types import from_arrow_schema
from pyspark.sql.types import StructType, TimestampType

KEY_LOG_SUFFIX = ".keys"
# The output is whole, but some captures could not be read to their end.
STATUS_DAMAGED_CAPTURES = 3
# The header of a pcap file of Ethernet frames, and no packets.
EMPTY_CAPTURE = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)
MESSAGE = re.compile(r"^wiredump: (?:WARNING: )?(.*)", re.MULTILINE)


@dataclass
class Host:
    name: str
    captures: list[Path]
    key_logs: list[Path]
    size: int


@dataclass
class Outcome:
    """Each damaged capture with what is wrong with it, and whatever else wiredump had to say."""

    damaged: dict[Path, str]
    warnings: list[str]


class ByHost(AccumulatorParam):
    """Gathers outcomes. That of a retried task replaces the earlier one."""

    def zero(self, value):
        return {}

    def addInPlace(self, outcomes, more):
        outcomes.update(more)
        return outcomes


def find_hosts(root: Path) -> list[Host]:
    """The largest come first, so that the longest task does not begin last."""
    hosts = []
    for folder in sorted(root.iterdir()):
        if folder.name.startswith("."):
            continue
        if not folder.is_dir():
            raise ValueError(f"{folder} is not in a host's folder, such as {root / 'web-1'}")
        files = sorted(files_in(folder))
        key_logs = [path for path in files if path.suffix == KEY_LOG_SUFFIX]
        captures = [path for path in files if path.suffix != KEY_LOG_SUFFIX]
        if captures:
            hosts.append(Host(folder.name, captures, key_logs, sum(path.stat().st_size for path in captures)))
    if not hosts:
        raise ValueError(f"{root} has no captures")
    return sorted(hosts, key=lambda host: -host.size)


def files_in(folder: Path):
    """Hidden files are left out, since rsync and the like keep what they are still copying in those."""
    for path in folder.iterdir():
        if not path.name.startswith("."):
            yield from files_in(path) if path.is_dir() else [path]


def run(*command) -> tuple[int, list[str]]:
    """Gives wiredump's status and its messages."""
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    # Anything but wiredump's own status for an error means that it crashed or was killed.
    if result.returncode not in (0, 1):
        raise RuntimeError(f"wiredump ended with status {result.returncode}: {result.stderr[-2000:]}")
    return result.returncode, MESSAGE.findall(result.stderr)


def schema_of(wiredump: Path, options: list[str]) -> StructType:
    """Has wiredump check the options and declare the columns."""
    with tempfile.TemporaryDirectory() as scratch:
        capture, records = Path(scratch, "empty.pcap"), Path(scratch, "records.parquet")
        capture.write_bytes(EMPTY_CAPTURE)
        status, messages = run(wiredump, "-n", "-r", capture, "--parquet", records, *options)
        if status != 0 or not records.exists():
            raise ValueError("; ".join(messages) or "wiredump wrote no Parquet with these options")
        schema = from_arrow_schema(pq.read_schema(records))
        # Spark writes its own files, and keeps metadata only for columns.
        schema["origin"].metadata = {"wiredump.schema": metadata_of(records)["wiredump.schema"]}
        return schema


def metadata_of(records: Path) -> dict[str, str]:
    return {key.decode(): value.decode() for key, value in pq.read_metadata(records).metadata.items()}


def time_column(schema: StructType) -> str:
    for column in schema:
        if isinstance(column.dataType, TimestampType):
            return column.name
    raise ValueError("the records need a time to be partitioned by; add frame.time or request.time to --fields")


def analyse(wiredump: str, options: list[str], host: Host, records: Path) -> Outcome:
    """Writes a host's records, or none if no capture can be opened. Raises on any failure that is not a capture's."""
    # A file's own name may have a line break in it, or bytes that are not UTF-8, so wiredump gets links.
    links = {str(records.with_name(f"{number}.capture")): path for number, path in enumerate(host.captures)}
    damaged = {}

    def note_damage(messages: list[str]) -> list[str]:
        """Gives the messages that are not about a capture."""
        others = []
        for message in messages:
            link, _, reason = message.partition(".capture: ")
            if reason:
                damaged[links[f"{link}.capture"]] = reason
            else:
                others.append(message)
        return others

    for link, path in links.items():
        # A file that this machine cannot open is not damaged, and another attempt may read it.
        path.open("rb").close()
        os.symlink(path, link)
        # --merge goes on past damage inside a file, but refuses to begin with one that is no capture at all.
        status, messages = run(wiredump, "-n", "-r", link, "-c", "1", "--count")
        note_damage(messages)
        if status != 0 and path not in damaged:
            raise RuntimeError(f"{host.name}: {'; '.join(messages)}")
    readable = [link for link, path in links.items() if path not in damaged]
    if not readable:
        return Outcome(damaged, [])

    listing = records.with_name("captures")
    listing.write_text("\n".join(readable))
    keys = [word for path in host.key_logs for word in ("--keylog", path)]
    status, messages = run(
        wiredump, "-n", "--merge", "-V", listing, "--origin", host.name, "--parquet", records, *keys, *options
    )
    warnings = note_damage(messages)
    # The file says why it is incomplete. After a signal it is, though the status is 0.
    reason = metadata_of(records).get("wiredump.incomplete") if records.exists() else None
    is_explained = status == 0 if reason is None else not note_damage([reason])
    if not is_explained:
        raise RuntimeError(f"{host.name}: {'; '.join(messages)}")
    return Outcome(damaged, warnings)


def read_fleet(spark: SparkSession, wiredump: Path, options: list[str], hosts: list[Host], schema: StructType):
    """Gives the table of all records, and an accumulator that has each host's outcome once that has been written."""
    context = spark.sparkContext
    context.addFile(str(wiredump))
    outcomes = context.accumulator({}, ByHost())

    def read_hosts(batches):
        for number in (number for batch in batches for number in batch["id"].to_pylist()):
            host = hosts[number]
            with tempfile.TemporaryDirectory(prefix="wiredump-") as scratch:
                records = Path(scratch, "records.parquet")
                outcome = analyse(SparkFiles.get(wiredump.name), options, host, records)
                if records.exists():
                    with pq.ParquetFile(records) as file:
                        # wiredump bounds a row group's size in bytes, which a number of rows would not.
                        for group in range(file.num_row_groups):
                            yield from file.read_row_group(group, use_threads=False).to_batches()
            outcomes.add({host.name: outcome})

    return spark.range(len(hosts), numPartitions=len(hosts)).mapInArrow(read_hosts, schema), outcomes


def convert(wiredump: Path, options: list[str], hosts: list[Host], output: str) -> dict[str, Outcome]:
    schema = schema_of(wiredump, options)
    time = time_column(schema)
    with (
        SparkSession.builder.appName("wiredump")
        .config("spark.sql.session.timeZone", "UTC")
        # Spark's default is a deprecated type that has no time zone.
        .config("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS")
        .getOrCreate()
    ) as spark:
        table, outcomes = read_fleet(spark, wiredump, options, hosts, schema)
        # Tasks write nothing to the output themselves. Spark's writer does, and commits just one attempt of each.
        table.withColumn("date", F.to_date(f"`{time}`")).write.partitionBy("date").parquet(output, compression="zstd")
        return outcomes.value


def parse_arguments(words: list[str]):
    parser = argparse.ArgumentParser(usage="%(prog)s --wiredump FILE CAPTURES OUTPUT -- OPTIONS OF WIREDUMP")
    parser.add_argument("--wiredump", type=Path, required=True, metavar="FILE", help="the single executable")
    parser.add_argument("captures", type=Path, help="a folder for each host, at the same path on every executor")
    parser.add_argument("output", help="a new folder, anywhere that Spark can write")
    end = words.index("--") if "--" in words else len(words)
    return parser.parse_args(words[:end]), words[end + 1 :] or ["--requests"]


def main() -> int:
    arguments, options = parse_arguments(sys.argv[1:])
    try:
        hosts = find_hosts(arguments.captures.absolute())
        outcomes = convert(arguments.wiredump.absolute(), options, hosts, arguments.output)
    except (OSError, ValueError, RuntimeError, PySparkException) as error:
        # A task's error ends with its cause, and Spark has logged the rest.
        sys.exit(f"captures_to_parquet: {str(error).strip().splitlines()[-1]}")
    except Py4JJavaError as error:
        sys.exit(f"captures_to_parquet: {error.java_exception.getMessage().splitlines()[0]}")
    for name, outcome in sorted(outcomes.items()):
        for warning in outcome.warnings:
            print(f"warning: {name}: {warning}")
        for path, reason in sorted(outcome.damaged.items()):
            print(f"damaged: {str(path)!r}: {reason}")
    damaged = sum(len(outcome.damaged) for outcome in outcomes.values())
    print(f"hosts: {len(hosts)}, captures: {sum(len(host.captures) for host in hosts)}, damaged: {damaged}")
    return STATUS_DAMAGED_CAPTURES if damaged else 0


if __name__ == "__main__":
    sys.exit(main())

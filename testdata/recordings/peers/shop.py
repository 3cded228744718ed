#!/usr/bin/python3
"""A small web shop on PostgreSQL and Redis. It has one slow query, and mishandles a repeated order."""

import os
from http.server import BaseHTTPRequestHandler, HTTPServer

import psycopg
import redis

host = os.environ["HOST"]
database = psycopg.connect(host=host, user="app", dbname="postgres", autocommit=True, prepare_threshold=None)
cache = redis.Redis(host)


def book(number):
    title = cache.get(f"book:{number}")
    if title is None:
        title = database.execute(f"SELECT title FROM books WHERE id = {number}").fetchone()[0]
        cache.set(f"book:{number}", title)
    return title


def related(number):
    return database.execute(f"SELECT * FROM also_bought({number})").fetchall()


def order(number):
    return database.execute(f"INSERT INTO orders VALUES ({number})").rowcount


class Shop(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    wbufsize = -1

    def answer(self):
        _, page, number = self.path.split("/")
        try:
            status, body = 200, str({"books": book, "related": related, "orders": order}[page](int(number)))
        except psycopg.Error:
            status, body = 500, "Sorry"
        self.send_response(status)
        self.send_header("Content-Length", len(body.encode()))
        self.end_headers()
        self.wfile.write(body.encode())

    do_GET = do_POST = answer


HTTPServer(("127.0.0.1", 8000), Shop).serve_forever()

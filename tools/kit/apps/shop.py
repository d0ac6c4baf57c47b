"""An app over SQLite that knows one name for its column: the one in its release's file `column`."""
import os
import sqlite3
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

RELEASE = os.path.basename(os.getcwd())
with open("column") as file:
    COLUMN = file.read()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.answer(None if self.path == "/ping" else f"select max({COLUMN}) from orders")

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        with open(os.environ["LEDGER"], "a") as ledger:
            ledger.write(body + "\n")
        self.answer(f"insert into orders ({COLUMN}) values (?)", body)

    def answer(self, query, *values):
        status = 200
        # A migration that did not wait for this request would get in here.
        time.sleep(0.3 if query and os.path.exists("slow") else 0.01)
        database = sqlite3.connect(os.environ["DATABASE"], timeout=20, isolation_level=None)
        try:
            database.execute("pragma synchronous = off")
            if query:
                database.execute(query, values)
        except sqlite3.Error as error:
            print(error, flush=True)
            status = 500
        database.close()
        self.send_response(status)
        self.send_header("X-Release", RELEASE)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


ThreadingHTTPServer.request_queue_size = 128
ThreadingHTTPServer(("127.0.0.1", int(os.environ["PORT"])), Handler).serve_forever()

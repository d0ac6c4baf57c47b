"""The WSGI twin of web.mjs."""
import json
import os

RELEASE = os.path.basename(os.getcwd())


def application(environ, start_response):
    body = environ["wsgi.input"].read()
    if environ["REQUEST_METHOD"] == "POST":
        with open(os.environ["LEDGER"], "ab") as ledger:
            ledger.write(body + b"\n")
    answer = json.dumps({"release": RELEASE, "pid": os.getpid()}).encode()
    start_response("200 OK", [("Content-Length", str(len(answer))), ("X-Release", RELEASE)])
    return [answer]

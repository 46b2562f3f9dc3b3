"""A file server for the loopback address that misbehaves on request."""

from http.server import BaseHTTPRequestHandler


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        host = self.server
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        host.asked.append((self.path, start))
        host.agent = self.headers.get("User-Agent")
        fault = host.faults.pop(0) if host.faults else None
        usual = {"Retry-After": "7"} if fault == 429 else {}
        fault, headers = fault if isinstance(fault, tuple) else (fault, usual)
        body = host.files.get(self.path.lstrip("/"))
        start = 0 if fault == "no ranges" else start
        status = 404 if body is None else 416 if start >= len(body) else 206 if start else 200
        status = fault if isinstance(fault, int) else status
        self.send_response(status)
        if status in (206, 416):
            span = f"{start}-{len(body) - 1}" if status == 206 else "*"
            self.send_header("Content-Range", f"bytes {span}/{len(body)}")
        for name, value in headers.items():
            self.send_header(name, value)
        body = body[start:] if status < 300 else b""
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if fault == "cut" else body)

    def do_HEAD(self):
        self.server.probed = self.path
        self.send_error(404)

    def log_message(self, *arguments):
        pass

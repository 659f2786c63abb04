"""The app, with a thread that keeps a census of the server's memory in a file: `probe.py FILE SETTINGS...`."""

import gc
import json
import sys
import threading
import time
from pathlib import Path

from streamlit.runtime import Runtime
from streamlit.web.cli import main

from pacha.reading.files.source import Source
from pacha.work.study import Study


def census():
    runtime = Runtime.instance()
    kinds = [type(each) for each in gc.get_objects()]
    media = list(runtime.media_file_mgr._storage._files_by_id.values())
    return {
        "studies": kinds.count(Study),
        "sources": kinds.count(Source),
        "uploads": runtime.uploaded_file_mgr._file_count,
        "downloads": sum(file.kind.value == "downloadable" for file in media),
    }


def report(path):
    """Takes a census whenever the file is missing."""
    while True:
        time.sleep(0.1)
        if Runtime.exists() and not path.exists():
            path.with_suffix(".new").write_text(json.dumps(census()))
            path.with_suffix(".new").replace(path)


if __name__ == "__main__":
    threading.Thread(target=report, args=(Path(sys.argv[1]),), daemon=True).start()
    main(["run", str(Path(__file__).parents[2] / "app.py"), *sys.argv[2:]])

"""A stand-in for ``omc`` that gives the replies recorded from OpenModelica 1.25.7, as a script or a server.

``OMC_PLAN`` names a JSON file that says how a build goes. Every command is logged beside that file.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PLAN_FILE = Path(os.environ["OMC_PLAN"])
PLAN = json.loads(PLAN_FILE.read_text())
pending = []


def log(line):
    with PLAN_FILE.with_suffix(".log").open("a", encoding="utf-8") as file:
        file.write(line + "\n")


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def build(command):
    if PLAN.get("hang"):
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
        PLAN_FILE.with_suffix(".pids").write_text(json.dumps([os.getpid(), child.pid]))
        child.wait()
    if PLAN.get("crash"):
        os._exit(139)
    if edited := PLAN.get("edit"):
        Path(edited).write_text(Path(edited).read_text() + "\n// edited")
    time.sleep(PLAN.get("delay", 0))
    pending.append(PLAN.get("messages", ""))
    if not PLAN.get("fmu"):
        return '""'
    target = Path.cwd() / (re.search(r'fileNamePrefix="(\w+)"', command)[1] + ".fmu")
    shutil.copyfile(PLAN["fmu"], target)
    return quoted(str(target))


def reply(command):
    log(command)
    match command.partition("(")[0]:
        case "getVersion":
            return quoted(PLAN.get("version", "v1.25.7-cmake"))
        case "loadFile":
            path, _ = json.JSONDecoder().raw_decode(command.removeprefix("loadFile("))
            return "true" if Path(path).is_file() and not PLAN.get("refuse_files") else "false"
        case "setCommandLineOptions":
            return "true"
        case "buildModelFMU":
            return build(command)
        case "getErrorString":
            text = "".join(pending)
            pending.clear()
            return quoted(text)
    raise ValueError(f"no reply was recorded for {command}")


def serve():
    import zmq

    log("server")
    if PLAN.get("refuse_to_serve"):
        sys.exit("You are trying to run OpenModelica as a server using the root user.")
    socket = zmq.Context().socket(zmq.REP)
    port_file = Path(tempfile.gettempdir()) / "openmodelica.port"
    port_file.write_text(f"tcp://127.0.0.1:{socket.bind_to_random_port('tcp://127.0.0.1')}")
    print(f"Created ZeroMQ Server.\nDumped server port in file: {port_file}", flush=True)
    while socket.poll(60_000) and (request := socket.recv_string()) != "quit()":
        if request == "getMessagesStringInternal()":
            socket.send_string("{}\n")
        else:
            answers = reply(request.removesuffix("; getErrorString()")), reply("getErrorString()")
            socket.send_string("".join(f"{answer}\n" for answer in answers))


if "--interactive=zmq" in sys.argv:
    serve()
else:
    for line in Path(sys.argv[-1]).read_text(encoding="utf-8").splitlines():
        print(reply(line.removesuffix(";")))

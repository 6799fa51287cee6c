"""Memory over many moves and re-runs, and thirty kernels at once."""

import asyncio
import contextlib
import tempfile
import time
import uuid

import nbformat
import numpy as np
import psutil
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

from stockwidgets.app.lessons import masters

STATE = """import gc, psutil
from ipywidgets.widgets.widget import _instances
from stockwidgets.widgets.frame.explorer import Explorer
gc.collect()
explorers = sum(Explorer in type(item).__mro__ for item in gc.get_objects())
megabytes = psutil.Process().memory_info().rss / 2**20
print(f"{len(_instances)} widgets, {explorers} explorers, {megabytes:.0f} MB", end="")"""


def repeats():
    manager, client = start_new_kernel()

    def run(code, cell="other"):
        """As JupyterLab does it: the request names its cell."""
        request = client.session.msg(
            "execute_request",
            {"code": code, "silent": False, "store_history": True},
            metadata={"cellId": cell},
        )
        client.shell_channel.send(request)
        printed = ""
        while True:
            message = client.get_iopub_msg(timeout=300)
            assert message["msg_type"] != "error", message["content"]
            if message["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                printed += message["content"].get("text", "")
                if message["content"].get("execution_state") == "idle":
                    return printed

    try:
        run("import stockwidgets as sw\nframe = sw.ReleaseSizeExplorer()._own_page")
        states = [run(STATE)]
        for _ in range(2):
            for n in range(1000):
                run(f"frame.fields['m_ref'].slider.value = {n % 60}")
            states.append(run(STATE))
        print(f"1,000 slider moves, twice: {' -> '.join(states)}")
        for code in ("sw.ReleaseSizeExplorer()", "sw.UncertaintyExplorer()"):
            cell = uuid.uuid4().hex
            run(code, cell)
            before = run(STATE)
            for _ in range(50):
                run(code, cell)
            after = run(STATE)
            run("%reset -f out")
            print(f"50 re-runs of {code}: {before} -> {after}; without Out: {run(STATE)}")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


async def classroom(learners=30):
    lessons = [path for path in masters() if path.name[0] == "0"]
    together, starting, memory, started = asyncio.Barrier(learners), asyncio.Lock(), [], []

    async def learner(lesson):
        async with contextlib.AsyncExitStack() as stack:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            client = NotebookClient(nbformat.read(lesson, 4), store_widget_state=False)
            async with starting:  # kernels that start in the same instant can pick the same port
                await stack.enter_async_context(client.async_setup_kernel(cwd=folder))
            await together.wait()
            started.append(time.perf_counter())
            for index, cell in enumerate(client.nb.cells):
                await client.async_execute_cell(cell, index)
            await together.wait()  # every kernel is alive and has run its whole lesson
            memory.append(psutil.Process(client.km.provisioner.pid).memory_full_info())
            await together.wait()

    await asyncio.gather(*(learner(lessons[n % len(lessons)]) for n in range(learners)))
    seconds = time.perf_counter() - min(started)
    resident, own = (
        np.array([getattr(m, name) for m in memory]) / 2**20 for name in ("rss", "uss")
    )
    print(
        f"{len(memory)} kernels finished their lessons in {seconds:.0f} s. "
        f"Resident: median {np.median(resident):.0f} MB, most "
        f"{resident.max():.0f} MB. Unshared: {own.sum():.0f} MB in all."
    )


def main():
    repeats()
    asyncio.run(classroom())

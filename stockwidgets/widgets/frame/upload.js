// Sends files in pieces, each after the kernel has taken the one before. See transfer.py.
const PIECE = 1 << 20;
const PATIENCE_MS = 60000;

function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), {
    type: "file", hidden: true, accept: model.get("accept"), multiple: model.get("multiple"),
  });
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-button widget-button jupyter-widgets", textContent: model.get("label"),
  });
  const status = document.createElement("span");
  status.setAttribute("role", "status");
  el.append(button, input, status);

  let taken = () => {};
  const onMessage = () => taken();
  model.on("msg:custom", onMessage);

  const send = (content, buffers) => new Promise((resolve, reject) => {
    const silence = new Error("Python does not answer. Reload the page and try again.");
    const timer = setTimeout(() => reject(silence), PATIENCE_MS);
    taken = () => { clearTimeout(timer); resolve(); };
    model.send(content, undefined, buffers);
  });

  async function upload(files) {
    const total = files.reduce((sum, file) => sum + file.size, 0);
    const most = model.get("most_bytes");
    if (total > most) {
      throw new Error(`That is ${Math.ceil(total / PIECE)} MB, and the limit is ${most / PIECE} MB. ` +
        "Copy only the table to a new file.");
    }
    let sent = 0;
    await send({ step: "start" }, []);
    for (const file of files) {
      for (let at = 0; at === 0 || at < file.size; at += PIECE) {
        const piece = await file.slice(at, at + PIECE).arrayBuffer();
        await send({ step: "piece", name: file.name }, piece.byteLength ? [piece] : []);
        sent += piece.byteLength;
        status.textContent = `Sending… ${Math.round(100 * sent / (total || 1))}%`;
      }
    }
    await send({ step: "end" }, []);
  }

  button.addEventListener("click", () => input.click());
  input.addEventListener("change", async () => {
    button.disabled = true;
    status.className = "";
    try {
      if (input.files.length) await upload([...input.files]);
      status.textContent = "";
    } catch (error) {
      status.className = "sw-error";
      status.textContent = error.message;
    }
    input.value = "";  // or the same file, chosen again, would fire no event
    button.disabled = false;
  });
  return () => model.off("msg:custom", onMessage);
}

export default { render };

// Follows a run or a document, and reloads the page once it has ended or can no longer be seen.
(() => {
  "use strict";

  const panel = document.querySelector("[data-progress]");
  const bar = panel.querySelector("progress");
  const stage = panel.querySelector("[role=status]");

  function say(text) {
    // A screen reader would repeat an unchanged text.
    if (stage.textContent !== text) stage.textContent = text;
  }

  function finish() {
    // Where the reload brings a file, this page stays on the screen.
    if (panel.dataset.done) {
      say(panel.dataset.done);
      panel.replaceChildren(stage);
    }
    location.reload();
  }

  async function poll() {
    try {
      const response = await fetch(panel.dataset.progress);
      if (response.redirected || response.status === 404) return location.reload();
      const run = await response.json();
      if (!run.under_way) return finish();
      say(run.text);
      if (run.steps) Object.assign(bar, { max: run.steps, value: run.done });
    } catch {
      say("The server does not answer. Trying again.");
    }
    setTimeout(poll, 1000);
  }

  setTimeout(poll, 500);
})();

// Refuses an extract that is too large before it is sent, and says that a long upload is under way.
(() => {
  "use strict";

  const form = document.querySelector("[data-most-bytes]");
  const chooser = form.querySelector("[type=file]");
  const status = form.querySelector("[role=status]");

  // The server would close the connection, for which a browser gives no reason.
  chooser.addEventListener("change", () => {
    const files = [...chooser.files];
    const { mostBytes, mostFiles, tooLarge, tooMany } = form.dataset;
    const size = files.reduce((sum, file) => sum + file.size, 0);
    chooser.setCustomValidity(size > Number(mostBytes) ? tooLarge : files.length > Number(mostFiles) ? tooMany : "");
    status.textContent = chooser.validationMessage;
  });
  form.addEventListener("submit", () => {
    status.textContent = "Uploading and checking. A large extract takes a few minutes.";
  });
  addEventListener("pageshow", (event) => {
    if (event.persisted) status.textContent = "";
  });

  // Nothing of a refused upload is kept, so its query list comes inside the page.
  const link = document.querySelector("[data-queries]");
  if (link) {
    const text = JSON.parse(document.getElementById(link.dataset.queries).textContent);
    link.href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    link.hidden = false;
  }
})();

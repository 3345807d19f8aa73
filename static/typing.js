// Typing counts as activity, so that the idle time-out does not cost someone a long text.
(() => {
  "use strict";

  const address = document.currentScript.dataset.stillHere;
  let toldAt = Date.now();

  document.addEventListener("input", () => {
    if (Date.now() - toldAt < 60_000) return;
    toldAt = Date.now();
    fetch(address, { redirect: "manual" }).catch(() => {});
  });
})();

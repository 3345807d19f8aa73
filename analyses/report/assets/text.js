// Making elements, and matching text as a reader types it.
const reportText = (() => {
  "use strict";

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // Without accents or thousands separators, and with the minus sign that a keyboard has.
  function searchable(text) {
    return text.normalize("NFD").replace(/\p{M}|(?<=\d),(?=\d)/gu, "").replaceAll("−", "-").toLowerCase();
  }

  // Words in quotation marks stay together.
  function wordsOf(query) {
    return [...searchable(query).matchAll(/"([^"]+)"?|[^\s"]+/g)].map((word) => word[1] ?? word[0]);
  }

  function textOf(part) {
    return searchable([...(part.cells ?? [part])].map((cell) => cell.textContent).join("\n"));
  }

  function counted(number, one, many) {
    return `${number.toLocaleString("en-GB")} ${number === 1 ? one : many}`;
  }

  return { element, wordsOf, textOf, counted };
})();

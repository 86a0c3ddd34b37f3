const editor = acquireVsCodeApi();
const main = document.querySelector('main');
let shownVersion;

addEventListener('message', ({ data: { content, version } }) => {
  const focused = document.activeElement?.textContent;
  // The extension has escaped every piece of text in it.
  main.innerHTML = content;
  shownVersion = version;
  const buttons = [...main.querySelectorAll('button')];
  if (document.hasFocus())
    (buttons.find((button) => button.textContent === focused) ?? main.querySelector('[tabindex]'))?.focus();
});

main.addEventListener('click', ({ target }) => {
  if (target.dataset.action)
    editor.postMessage({ action: Number(target.dataset.action), version: shownVersion });
});

editor.postMessage({});

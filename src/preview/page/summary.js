// What the page says in words: the film's name, its state, a fault, and what there is to copy.
import { find, setText } from './dom.js';

/** @param {import('./server.js').Scene} scene */
export function showScene({ title, width, height, fps, frames, command, yaml, notes }) {
  const short = (/** @type {number} */ value) => Number(value.toFixed(2));
  document.title = `${title} – Escapement`;
  setText('#title', title);
  setText('#format', `${width} × ${height} · ${short(fps)} fps · ${short(frames / fps)} s`);
  // A line must not break within `--set`.
  find('#command', HTMLElement).replaceChildren(...command.split(/( )/).map((part) => {
    const word = document.createElement('span');
    word.textContent = part;
    return part === ' ' ? part : word;
  }));
  setText('#yaml', yaml);
  setText('#notes', notes);
}

/**
 * @param {'working' | 'settled' | 'fault'} state
 * @param {string} words
 */
export function showState(state, words) {
  document.body.dataset.state = state;
  setText('#status', words);
}

/** @param {import('./server.js').Fault | null} fault */
export function showFault(fault) {
  find('#fault', HTMLElement).hidden = !fault;
  if (!fault) {
    showState('working', 'Refining');
    return;
  }
  const letters = [...fault.text];
  const start = Math.max(fault.column - 1, 0);
  const rest = letters.slice(start).join('');
  const mark = document.createElement('mark');
  const word = fault.column ? rest.replace(/(.)[\s,:\]}].*/u, '$1') : '';
  mark.textContent = word;
  setText('#fault-message', fault.message);
  find('#fault-line', HTMLElement).replaceChildren(...fault.text
    ? [`${fault.line} │ ${letters.slice(0, start).join('')}`, mark, rest.slice(word.length)] : []);
  showState('fault', 'Fault');
}

/** @param {boolean} isCurrent whether the texts have all the changes */
export function allowCopying(isCurrent) {
  for (const name of ['command', 'yaml']) {
    const text = find(`#${name}`, HTMLElement);
    const button = find(`#copy-${name}`, HTMLButtonElement);
    text.classList.toggle('stale', !isCurrent);
    button.disabled = !isCurrent || !text.textContent;
    button.onclick = async () => {
      try {
        await navigator.clipboard.writeText(text.textContent || '');
        button.textContent = 'Copied';
      } catch (refusal) {
        const selection = getSelection();
        if (selection) selection.selectAllChildren(text);
        button.textContent = 'Press Ctrl+C';
      }
      setTimeout(() => { button.textContent = 'Copy'; }, 1500);
    };
  }
}

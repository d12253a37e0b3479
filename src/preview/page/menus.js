// The menus of fields and palettes.
import { find } from './dom.js';

export class Menu {
  /**
   * @param {string} key
   * @param {import('./params.js').OnChange} onChange
   */
  constructor(key, onChange) {
    this.key = key;
    this.select = find(`#${key}`, HTMLSelectElement);
    this.select.onchange = () => onChange(key, this.select.value || null);
  }

  /**
   * @param {string[]} choices
   * @param {string | null} current
   */
  load(choices, current) {
    const { select } = this;
    const { value } = select;
    // Replacing the options would close a menu that is open.
    if (String([...select.options].slice(1).map((option) => option.value)) !== String(choices)) {
      select.replaceChildren(new Option('', ''), ...choices.map((name) => new Option(name)));
      select.value = value;
    }
    select.options[0].text = `As in the scene${current && !select.value ? ` (${current})` : ''}`;
  }

  /** @param {import('./server.js').Changes} changes */
  markChanged(changes) {
    this.select.value = changes.get(this.key) || '';
    this.select.classList.toggle('changed', changes.has(this.key));
  }
}

// A slider and a number for each parameter.
import { find, instantiate } from './dom.js';
import { curveColor, curveRange } from './timeline.js';

/** @typedef {(key: string, value: string | null) => void} OnChange */

/**
 * A guess at the values worth trying.
 * @param {import('./server.js').Param} param
 * @returns {[number, number]}
 */
function usefulRange(param) {
  const [low, high] = curveRange(param);
  if (low < high) return [low, high];
  if (/^(turn|angle|rotat|spin|twist)/i.test(param.name) && Math.abs(low) <= 180) return [-180, 180];
  return low ? [Math.min(0, 2 * low), Math.max(0, 2 * low)] : [-1, 1];
}

class ParamRow {
  /**
   * @param {string} name
   * @param {OnChange} onChange
   */
  constructor(name, onChange) {
    this.key = `params.${name}`;
    this.element = instantiate('#param-template');
    this.slider = find('[type=range]', HTMLInputElement, this.element);
    this.number = find('[type=number]', HTMLInputElement, this.element);
    this.isChanged = false;
    this.value = 0;
    const label = find('.name', HTMLElement, this.element);
    const reset = find('button', HTMLButtonElement, this.element);
    label.textContent = label.title = name;
    this.slider.setAttribute('aria-label', name);
    this.number.setAttribute('aria-label', `Value of ${name}`);
    reset.setAttribute('aria-label', `Reset ${name}`);
    this.slider.oninput = () => {
      this.number.value = this.slider.value;
      this.value = this.slider.valueAsNumber;
      onChange(this.key, this.slider.value);
    };
    this.slider.onchange = () => this.widenAtEnd();
    this.number.oninput = () => {
      const value = this.number.valueAsNumber;
      if (!Number.isFinite(value)) return;
      this.moveSlider(value);
      onChange(this.key, String(value));
    };
    this.number.onblur = () => this.showNumber();
    reset.onclick = () => {
      this.slider.focus();
      onChange(this.key, null);
    };
  }

  /**
   * @param {number} low
   * @param {number} high
   */
  setRange(low, high) {
    const step = 10 ** Math.floor(Math.log10((high - low) / 50));
    const snap = (/** @type {number} */ steps) => (steps * step).toPrecision(12);
    const value = this.slider.value;
    this.slider.min = snap(Math.floor(low / step + 0.01));
    this.slider.max = snap(Math.ceil(high / step - 0.01));
    this.slider.step = snap(1);
    this.slider.value = value;
  }

  /** A slider that is let go at an end is given more room there. */
  widenAtEnd() {
    const low = Number(this.slider.min), high = Number(this.slider.max);
    if (this.slider.valueAsNumber <= low) this.setRange(low - (high - low) / 2, high);
    if (this.slider.valueAsNumber >= high) this.setRange(low, high + (high - low) / 2);
  }

  /** @param {number} value */
  moveSlider(value) {
    const low = Number(this.slider.min), high = Number(this.slider.max);
    if (value < low || value > high) this.setRange(Math.min(low, value), Math.max(high, value));
    this.slider.valueAsNumber = this.value = value;
  }

  /** What the scene computes is rounded, and what is all but 0 is shown so. */
  showNumber() {
    const isNoise = Math.abs(this.value) < 1e-9 * Number(this.slider.step);
    const rounded = isNoise ? 0 : Number(this.value.toPrecision(4));
    this.number.value = String(this.isChanged ? this.value : rounded);
  }

  /** @param {number} value */
  show(value) {
    if (this.isChanged && this.number.value) return;
    this.moveSlider(value);
    if (document.activeElement !== this.number) this.showNumber();
  }
}

export class ParamPanel {
  /** @param {OnChange} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    /** @type {ParamRow[]} */
    this.rows = [];
  }

  /**
   * Rows are kept where they can be, so that one that is being dragged stays in hand.
   * @param {import('./server.js').Param[]} params
   */
  load(params) {
    const before = this.rows;
    this.rows = params.map((param, index) => {
      const row = before.find(({ key }) => key === `params.${param.name}`) ||
        new ParamRow(param.name, this.onChange);
      if (!row.isChanged) row.setRange(...usefulRange(param));
      row.element.style.setProperty('--curve', param.curve.length > 1 ? curveColor(index) : null);
      return row;
    });
    if (before.length !== this.rows.length || before.some((row, i) => row !== this.rows[i])) {
      find('#params', HTMLElement).replaceChildren(...this.rows.map((row) => row.element));
    }
    find('#params-section', HTMLElement).hidden = params.length === 0;
  }

  /** @param {import('./server.js').Changes} changes */
  markChanged(changes) {
    for (const row of this.rows) {
      row.isChanged = changes.has(row.key);
      row.element.classList.toggle('changed', row.isChanged);
    }
  }

  /** @param {number[]} values in the scene's order */
  show(values) {
    if (values.length === this.rows.length) this.rows.forEach((row, i) => row.show(values[i]));
  }
}

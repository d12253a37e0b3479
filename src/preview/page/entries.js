// The entries of a collection. A thumbnail is drawn when it is scrolled into sight.
import { contextOf, find, instantiate, setText } from './dom.js';
import { fetchShot, Refusal } from './server.js';

const LISTED_MAX = 400;
const THUMBNAIL_SIZE = { width: 160, height: 120 };

export class EntryList {
  /** @param {(key: string) => void} onPick */
  constructor(onPick) {
    this.onPick = onPick;
    this.list = find('#entries', HTMLElement);
    this.filter = find('#entry-filter', HTMLInputElement);
    /** @type {import('./server.js').Entry[]} */
    this.entries = [];
    /** @type {string | null} */
    this.chosen = null;
    /** @type {Set<Element>} those in sight that have no thumbnail */
    this.blank = new Set();
    this.isDrawing = false;
    this.observer = new IntersectionObserver((sightings) => {
      for (const { target, isIntersecting } of sightings) {
        if (isIntersecting) this.blank.add(target);
        else this.blank.delete(target);
      }
      this.drawBlanks();
    });
    this.filter.oninput = () => this.fillList();
  }

  /** @param {import('./server.js').Entry[]} entries */
  load(entries) {
    this.entries = entries;
    find('#entries-section', HTMLElement).hidden = entries.length < 2;
    this.fillList();
  }

  /** @param {string | null} key */
  markChosen(key) {
    this.chosen = key;
    for (const button of this.list.querySelectorAll('button')) {
      button.setAttribute('aria-pressed', String(button.value === key));
    }
  }

  fillList() {
    const wanted = this.filter.value.toLowerCase();
    const found = this.entries.filter(({ key }) => key.toLowerCase().includes(wanted));
    this.observer.disconnect();
    this.blank.clear();
    this.list.replaceChildren(...found.slice(0, LISTED_MAX).map(({ key, error }) => {
      const button = instantiate('#entry-template');
      find('span', HTMLElement, button).textContent = key;
      button.prepend(Object.assign(document.createElement('canvas'), THUMBNAIL_SIZE));
      button.title = error || key;
      button.setAttribute('value', key);
      button.toggleAttribute('disabled', error !== null);
      button.onclick = () => this.onPick(key);
      if (error === null) this.observer.observe(button);
      return button;
    }));
    this.markChosen(this.chosen);
    setText('#entries-left',
      found.length > LISTED_MAX ? `And ${found.length - LISTED_MAX} more: find one by its name.` : '');
  }

  /** One at a time, so that the picture never waits for more. */
  async drawBlanks() {
    if (this.isDrawing) return;
    this.isDrawing = true;
    for (const button of this.blank) {
      this.blank.delete(button);
      this.observer.unobserve(button);
      try {
        const entry = new Map([['entry', button.getAttribute('value') || '']]);
        const bitmap = await createImageBitmap((await fetchShot('thumbnail', entry, 0, null)).blob);
        contextOf(find('canvas', HTMLCanvasElement, button)).drawImage(bitmap, 0, 0);
        bitmap.close();
      } catch (error) {
        if (error instanceof Refusal) button.setAttribute('title', error.message);
      }
    }
    this.isDrawing = false;
  }
}

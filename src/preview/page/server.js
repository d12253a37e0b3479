// Asking the program. Each request holds all the changes, so the program keeps nothing of a tab.

/**
 * @typedef {Map<string, string>} Changes By params.NAME, x, y, width, field, palette and entry.
 * @typedef {{message: string, line: number, column: number, text: string}} Fault
 * @typedef {{name: string, curve: (number | null)[]}} Param The curve of a constant has one point.
 * @typedef {{key: string, error: string | null}} Entry
 * @typedef {{x: number, y: number, width: number, rotate: number}} View
 * @typedef {View & {frame: number, params: number[]}} Facts
 * @typedef {'draft' | 'frame' | 'still' | 'thumbnail'} ShotKind
 * @typedef {{kind: ShotKind, blob: Blob, facts: Facts}} Shot
 */

/**
 * @typedef {object} Scene
 * @property {string} file
 * @property {string} title
 * @property {number} width
 * @property {number} height
 * @property {number} frames
 * @property {number} fps
 * @property {boolean} moves Whether its frames may differ.
 * @property {string} quality
 * @property {string} sound Differs for each sound; empty if there is none.
 * @property {Param[]} params
 * @property {string} field
 * @property {string[]} fields Those that it can be drawn as.
 * @property {string | null} palette If it is a stock one.
 * @property {string[]} palettes
 * @property {string | null} entry
 * @property {string} command
 * @property {string} yaml
 * @property {string} notes
 * @property {Fault | null} fault At some frame.
 */

const TOO_MANY_REQUESTS = 429;

export class Refusal extends Error {
  /** @param {Fault} fault */
  constructor(fault) {
    super(fault.message);
    this.fault = fault;
  }
}

/**
 * Aborting the request hangs up, and that cancels the program's work.
 * @param {string} name
 * @param {Iterable<[string, string]>} pairs
 * @param {AbortSignal | null} signal
 * @returns {Promise<Response>}
 */
async function ask(name, pairs, signal) {
  const response = await fetch(`${name}?${new URLSearchParams([...pairs])}`, { signal });
  if (response.ok) return response;
  if (response.status === TOO_MANY_REQUESTS) {
    await pause(200, signal);
    return ask(name, pairs, signal);
  }
  const isFault = response.headers.get('Content-Type') === 'application/json';
  throw new Refusal(isFault ? await response.json()
    : { message: await response.text(), line: 0, column: 0, text: '' });
}

/**
 * @param {ShotKind} kind
 * @param {Changes} changes
 * @param {number} frame
 * @param {AbortSignal | null} signal
 * @returns {Promise<Shot>}
 */
export async function fetchShot(kind, changes, frame, signal) {
  const response = await ask(kind, [...changes, ['frame', String(frame)]], signal);
  const facts = JSON.parse(response.headers.get('Escapement-Frame') || '');
  return { kind, blob: await response.blob(), facts };
}

/**
 * @param {Changes} changes
 * @param {AbortSignal} signal
 * @returns {Promise<Scene>}
 */
export async function fetchScene(changes, signal) {
  return (await ask('scene', changes, signal)).json();
}

/**
 * @param {Changes} changes
 * @param {AbortSignal} signal
 * @returns {Promise<Entry[]>}
 */
export async function fetchEntries(changes, signal) {
  return (await ask('entries', changes, signal)).json();
}

/**
 * Waits a while for the version of the scene's files to be other than `known`.
 * @param {number} known
 * @param {AbortSignal} signal
 * @returns {Promise<number>}
 */
export async function fetchVersion(known, signal) {
  return (await ask('version', [['after', String(known)]], signal)).json();
}

/**
 * Fails, as a request does, if it has been aborted meanwhile.
 * @param {number} milliseconds
 * @param {AbortSignal | null} signal
 */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => {
    const end = () => {
      if (signal) signal.removeEventListener('abort', end);
      resolve(null);
    };
    setTimeout(end, milliseconds);
    if (signal) signal.addEventListener('abort', end);
  });
  if (signal) signal.throwIfAborted();
}

// Holds what the user has changed, and ties the parts of the page together.
import { FrameCache } from './cache.js';
import { find } from './dom.js';
import { EntryList } from './entries.js';
import { Menu } from './menus.js';
import { ParamPanel } from './params.js';
import { Picture } from './picture.js';
import { Player } from './player.js';
import { fetchEntries, fetchScene, fetchShot, fetchVersion, pause, Refusal } from './server.js';
import { allowCopying, showFault, showScene, showState } from './summary.js';
import { Timeline } from './timeline.js';
import { Updater } from './updater.js';

/** @typedef {import('./server.js').View} View */

// How long the hand must be still before dearer work begins.
const REST_MILLISECONDS = 80;
const RETRY_MILLISECONDS = 2000;
const VIEW_KEYS = ['x', 'y', 'width'];

/** @type {import('./server.js').Changes} */
const changes = new Map(JSON.parse(sessionStorage.getItem(location.pathname) || '[]'));
/** @type {import('./server.js').Scene | null} null while it is stale */
let scene = null;
let hasEntries = false;

const updater = new Updater(drawDraft, refine, showFailure);
const player = new Player(showPlayedFrame);
const timeline = new Timeline(seek);
const cache = new FrameCache((frames) => timeline.showCached(frames));
const picture = new Picture(viewNow, moveView);
const params = new ParamPanel(change);
const fields = new Menu('field', change);
const palettes = new Menu('palette', change);
const entries = new EntryList(pickEntry);

/** @param {import('./server.js').Shot} shot */
function show(shot) {
  params.show(shot.facts.params);
  return picture.show(shot);
}

/** @param {unknown} error */
function showFailure(error) {
  showFault(error instanceof Refusal ? error.fault
    : { message: 'Escapement does not answer. Has it been stopped?', line: 0, column: 0, text: '' });
}

/** @param {AbortSignal} signal */
async function drawDraft(signal) {
  if (scene && !scene.moves && picture.shot) return;
  await show(cache.shots.get(player.frame) || await fetchShot('draft', changes, player.frame, signal));
  showFault(scene && scene.fault);
}

/** @param {AbortSignal} signal */
async function describe(signal) {
  const found = await fetchScene(changes, signal);
  if (!hasEntries) entries.load(found.entry === null ? [] : await fetchEntries(changes, signal));
  signal.throwIfAborted();
  hasEntries = true;
  scene = found;
  player.load(found);
  timeline.load(found);
  timeline.showPosition(player);
  params.load(found.params);
  fields.load(found.fields, found.field);
  palettes.load(found.palettes, found.palette);
  entries.markChosen(found.entry);
  // A save may have taken a parameter away.
  for (const key of changes.keys()) {
    if (key.startsWith('params.') && !params.rows.some((row) => row.key === key)) changes.delete(key);
  }
  markChanges();
  if (picture.shot) params.show(picture.shot.facts.params);
  showScene(found);
  allowCopying(true);
  return found;
}

/** @param {AbortSignal} signal */
async function refine(signal) {
  const known = scene || await describe(signal);
  showFault(known.fault);
  await pause(REST_MILLISECONDS, signal);
  if (!player.isPlaying || !known.moves) await show(await fetchShot('still', changes, player.frame, signal));
  signal.throwIfAborted();
  if (!known.fault) showState('settled', player.isPlaying ? 'Playing' : `Quality: ${known.quality}`);
  if (known.moves && !document.hidden) await cache.fill(changes, known, player, signal);
}

function update() {
  if (find('#fault', HTMLElement).hidden) showState('working', 'Refining');
  updater.restart();
}

function markChanges() {
  [params, fields, palettes].forEach((part) => part.markChanged(changes));
  find('#fault-hint', HTMLElement).hidden = find('#reset', HTMLButtonElement).disabled = changes.size === 0;
  find('#reset-view', HTMLButtonElement).disabled = !changes.has('width');
}

/** After a change or a save, no frame that was drawn is of use. */
function reload() {
  scene = null;
  cache.clear();
  sessionStorage.setItem(location.pathname, JSON.stringify([...changes]));
  markChanges();
  allowCopying(false);
  update();
}

/** @type {import('./params.js').OnChange} */
function change(key, value) {
  if (value === null) changes.delete(key);
  else changes.set(key, value);
  reload();
}

/** @param {string[]} keys */
function undo(keys) {
  keys.forEach((key) => changes.delete(key));
  reload();
}

/** @param {string} key */
function pickEntry(key) {
  changes.set('entry', key);
  entries.markChosen(key);
  undo(VIEW_KEYS);
}

/** @returns {View | null} */
function viewNow() {
  if (!picture.shot || !changes.has('width')) return picture.shot && picture.shot.facts;
  const [x, y, width] = VIEW_KEYS.map((key) => Number(changes.get(key)));
  return { x, y, width, rotate: picture.shot.facts.rotate };
}

/**
 * Numbers have just the digits that a pixel could show.
 * @param {View} view
 */
function moveView({ x, y, width }) {
  [x, y, width].forEach((value, i) => {
    const digits = Math.ceil(Math.log10(Math.abs(value) / width)) + 4;
    changes.set(VIEW_KEYS[i], digits < 1 ? '0' : String(Number(value.toPrecision(Math.min(digits, 17)))));
  });
  reload();
}

/** @param {number} frame */
function seek(frame) {
  player.seek(frame);
  timeline.showPosition(player);
  update();
}

/** @param {number} frames */
function step(frames) {
  player.setPlaying(false);
  seek(player.frame + frames);
}

function togglePlaying() {
  player.setPlaying(!player.isPlaying);
  update();
}

/** Time does not wait for a frame that is missing. One that came a little late still shows. */
function showPlayedFrame() {
  timeline.showPosition(player);
  for (let frame = player.frame; frame >= 0 && frame > player.frame - player.fps; frame--) {
    const shot = cache.shots.get(frame);
    if (picture.shot && frame === picture.shot.facts.frame) return;
    if (shot) {
      show(shot);
      return;
    }
  }
}

async function download() {
  const { frame } = player;
  const name = scene ? scene.file.replace(/\.[^.]*$/, '') : 'frame';
  const link = document.createElement('a');
  link.href = URL.createObjectURL((await fetchShot('still', changes, frame, null)).blob);
  link.download = `${name}-${frame}.png`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const stride = event.shiftKey ? 10 : 1;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    ' ': togglePlaying,
    ArrowLeft: () => step(-stride),
    ArrowRight: () => step(stride),
    Home: () => seek(0),
    End: () => seek(-1),
  };
  const action = actions[event.key];
  const owners = event.key === ' '
    ? 'button, select, input:not([type=range])' : 'select, input:not(#scrubber)';
  const isTaken = event.target instanceof Element && event.target.matches(owners);
  if (!action || isTaken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

/** A tab that is out of sight asks for nothing, and catches up when it is back. */
async function watchFiles() {
  let version = 0;
  for (;;) {
    const controller = new AbortController();
    const turned = new Promise((resolve) => { document.onvisibilitychange = resolve; });
    turned.then(() => {
      controller.abort();
      if (document.hidden) player.setPlaying(false);
      update();
    });
    try {
      if (document.hidden) await turned;
      const latest = await fetchVersion(version, controller.signal);
      if (latest === version) continue;
      version = latest;
      hasEntries = false;
      reload();
    } catch (error) {
      if (controller.signal.aborted) continue;
      showFailure(error);
      version = 0;
      await pause(RETRY_MILLISECONDS, null);
    }
  }
}

const BUTTONS = {
  play: togglePlaying,
  previous: () => step(-1),
  next: () => step(1),
  reset: () => undo([...changes.keys()]),
  'reset-view': () => undo(VIEW_KEYS),
  download: () => download().catch(showFailure),
};
for (const [id, action] of Object.entries(BUTTONS)) find(`#${id}`, HTMLElement).onclick = action;
document.onkeydown = onKey;
watchFiles();

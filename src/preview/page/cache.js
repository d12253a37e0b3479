// The frames to be played, compressed. Of a film that is too long, it holds those that come next.
import { fetchShot, pause } from './server.js';

/** @typedef {import('./server.js').Shot} Shot */

const BYTES_MAX = 256 << 20;
const FRAMES_MAX = 5000;

// With two requests out, the program never waits for the next.
const LANES = 2;

export class FrameCache {
  /** @param {(frames: Iterable<number>) => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    /** @type {Map<number, Shot>} */
    this.shots = new Map();
    this.bytes = 0;
    /** The seconds that the last frame took to come. */
    this.delay = 0;
  }

  clear() {
    this.shots.clear();
    this.bytes = 0;
    this.onChange(this.shots.keys());
  }

  /**
   * How many frames there is surely room for.
   * @param {number} frames
   */
  reach(frames) {
    const room = this.bytes ? 0.9 * BYTES_MAX * this.shots.size / this.bytes : Infinity;
    return Math.min(frames, FRAMES_MAX, Math.floor(room));
  }

  /**
   * Makes room by dropping the frames that will be needed last.
   * @param {Shot} shot
   * @param {number} playhead
   * @param {number} frames
   */
  add(shot, playhead, frames) {
    if (this.shots.has(shot.facts.frame)) return;
    this.shots.set(shot.facts.frame, shot);
    this.bytes += shot.blob.size;
    const wait = (/** @type {Shot} */ kept) => (kept.facts.frame - playhead + frames) % frames;
    while (this.bytes > BYTES_MAX || this.shots.size > FRAMES_MAX) {
      const last = [...this.shots.values()].reduce((a, b) => (wait(a) > wait(b) ? a : b));
      this.shots.delete(last.facts.frame);
      this.bytes -= last.blob.size;
    }
    this.onChange(this.shots.keys());
  }

  /**
   * Fetches frames until it has the whole film, or is aborted.
   * @param {import('./server.js').Changes} changes
   * @param {import('./server.js').Scene} scene
   * @param {import('./player.js').Player} player
   * @param {AbortSignal} signal
   */
  async fill(changes, { frames, fps }, player, signal) {
    /** @type {Set<number>} */
    const asked = new Set();
    const next = () => {
      // A frame that would come too late to be played can wait for the next time round.
      const lead = player.isPlaying ? Math.ceil(this.delay * fps) : 0;
      const reach = this.reach(frames);
      for (let i = 0; i < reach; i++) {
        const frame = (player.frame + (lead + i) % reach) % frames;
        if (!this.shots.has(frame) && !asked.has(frame)) return frame;
      }
      return null;
    };
    const lane = async () => {
      while (this.shots.size + asked.size < frames) {
        const frame = next();
        if (frame === null) {
          await pause(250, signal);
          continue;
        }
        const began = performance.now();
        asked.add(frame);
        const shot = await fetchShot('frame', changes, frame, signal);
        signal.throwIfAborted();
        asked.delete(frame);
        this.delay = (performance.now() - began) / 1000;
        this.add(shot, player.frame, frames);
      }
    };
    await Promise.all(Array.from({ length: LANES }, lane));
  }
}

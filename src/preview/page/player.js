// The playhead. It keeps the film's own time, by the soundtrack if there is one.
import { find } from './dom.js';

export class Player {
  /** @param {() => void} onTick for each frame that is reached by playing */
  constructor(onTick) {
    this.onTick = onTick;
    this.sound = find('#sound', HTMLAudioElement);
    this.frame = 0;
    this.frames = 1;
    this.fps = 25;
    this.soundId = '';
    this.isPlaying = false;
    /** When frame 0 was, or would have been, shown: in seconds by the page's clock. */
    this.origin = 0;
    this.request = 0;
    const mute = find('#mute', HTMLButtonElement);
    mute.onclick = () => {
      this.sound.muted = !this.sound.muted;
      mute.setAttribute('aria-pressed', String(this.sound.muted));
    };
  }

  /** @param {import('./server.js').Scene} scene */
  load({ frames, fps, sound }) {
    if (frames === this.frames && fps === this.fps && sound === this.soundId) return;
    if (sound !== this.soundId) {
      if (sound) this.sound.src = `sound?id=${encodeURIComponent(sound)}`;
      else this.sound.removeAttribute('src');
      this.sound.load();
    }
    this.frames = frames;
    this.fps = fps;
    this.soundId = sound;
    this.frame = Math.min(this.frame, frames - 1);
    find('#mute', HTMLElement).hidden = !sound;
    this.setPlaying(this.isPlaying);
  }

  /** @param {number} frame */
  seek(frame) {
    this.frame = (frame % this.frames + this.frames) % this.frames;
    this.setPlaying(this.isPlaying);
  }

  /** @param {boolean} isPlaying */
  setPlaying(isPlaying) {
    this.isPlaying = isPlaying;
    this.origin = performance.now() / 1000 - this.frame / this.fps;
    find('#play', HTMLElement).setAttribute('aria-pressed', String(isPlaying));
    cancelAnimationFrame(this.request);
    if (!isPlaying) {
      this.sound.pause();
      return;
    }
    if (this.soundId) {
      if (this.sound.error) this.sound.load();
      this.sound.currentTime = this.frame / this.fps;
      // Where there is nothing to play it on, the film goes on in silence.
      this.sound.play().catch(() => this.sound.pause());
    }
    this.request = requestAnimationFrame(() => this.tick());
  }

  tick() {
    const now = performance.now() / 1000;
    if (!this.sound.paused && !this.sound.error) this.origin = now - this.sound.currentTime;
    const frame = Math.floor((now - this.origin) * this.fps + 0.01) % this.frames;
    this.request = requestAnimationFrame(() => this.tick());
    if (frame === this.frame) return;
    this.frame = frame;
    this.onTick();
  }
}

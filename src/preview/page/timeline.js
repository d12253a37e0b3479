// The timeline: where the playhead is, the parameters' curves, and which frames are cached.
import { contextOf, find, setText } from './dom.js';

const COLORS = ['#6fb7ff', '#7fd0a4', '#e79bd0', '#c9c36e', '#a99bff', '#63d3dc', '#f09a7a'];

/**
 * @param {number} index of a parameter
 */
export function curveColor(index) {
  return COLORS[index % COLORS.length];
}

/**
 * @param {import('./server.js').Param} param
 * @returns {[number, number]} its least and greatest
 */
export function curveRange({ curve }) {
  const values = curve.flatMap((value) => (value === null ? [] : [value]));
  return values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
}

/** @param {number} seconds */
function clock(seconds) {
  return `${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(2).padStart(5, '0')}`;
}

export class Timeline {
  /** @param {(frame: number) => void} onScrub */
  constructor(onScrub) {
    this.scrubber = find('#scrubber', HTMLInputElement);
    this.canvas = find('#curves', HTMLCanvasElement);
    /** @type {import('./server.js').Param[]} */
    this.params = [];
    this.scrubber.oninput = () => onScrub(this.scrubber.valueAsNumber);
    new ResizeObserver(() => this.drawCurves()).observe(this.canvas);
  }

  /** @param {import('./server.js').Scene} scene */
  load({ frames, params, moves }) {
    find('#timeline', HTMLElement).classList.toggle('still', !moves);
    this.scrubber.max = String(frames - 1);
    this.params = params;
    this.drawCurves();
  }

  /** @param {import('./player.js').Player} player */
  showPosition({ frame, fps }) {
    this.scrubber.valueAsNumber = frame;
    setText('#time', clock(frame / fps));
    setText('#position', `frame ${frame}`);
  }

  /** @param {Iterable<number>} frames */
  showCached(frames) {
    const canvas = find('#cached', HTMLCanvasElement);
    const context = contextOf(canvas);
    const width = canvas.width / (Number(this.scrubber.max) + 1);
    context.clearRect(0, 0, canvas.width, 1);
    context.fillStyle = '#4d5668';
    for (const frame of frames) context.fillRect(Math.floor(frame * width), 0, Math.ceil(width) + 1, 1);
  }

  /** Each has a scale of its own, to fill the height. */
  drawCurves() {
    const { canvas } = this;
    const width = canvas.width = canvas.clientWidth * devicePixelRatio;
    const height = canvas.height = canvas.clientHeight * devicePixelRatio;
    const context = contextOf(canvas);
    context.lineWidth = 1.25 * devicePixelRatio;
    context.lineJoin = 'round';
    this.params.forEach((param, index) => {
      const [low, high] = curveRange(param);
      if (low === high) return;
      context.strokeStyle = curveColor(index);
      context.beginPath();
      param.curve.forEach((value, i) => {
        if (value === null) return;
        context.lineTo(width * i / (param.curve.length - 1),
          height * (0.86 - 0.75 * (value - low) / (high - low)));
      });
      context.stroke();
    });
  }
}

// Line charts and the confusion matrix.
import uPlot from '../webjars/uplot/1.6.30/dist/uPlot.esm.js';
import { h, percent } from './dom.js';

const STYLES = [{ stroke: '#0b6aa8' }, { stroke: '#b85400', dash: [6, 4] }];

/** A chart that fills its width. Its set takes the x values, then those of each series. */
export function lineChart(xLabel, yLabel, names, signal, { height = 220, whole = false } = {}) {
  const element = h('div', { role: 'img', 'aria-label': `${yLabel} against ${xLabel}` });
  const chart = new uPlot({
    width: 300, height, scales: { x: { time: false } }, cursor: { show: false }, legend: { show: names.length > 1, live: false },
    axes: [{ label: xLabel, size: 32, ...(whole && { incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000] }) }, { label: yLabel }],
    series: [{}, ...names.map((label, i) => ({ label, width: 2, spanGaps: true, ...STYLES[i] }))],
  }, [[], ...names.map(() => [])], element);
  const sizes = new ResizeObserver(() => requestAnimationFrame(() => chart.setSize({ width: element.clientWidth || 300, height })));
  sizes.observe(element);
  signal.addEventListener('abort', () => { sizes.disconnect(); chart.destroy(); });
  return { element, set: (...data) => chart.setData(data) };
}

/** Fits a canvas to its size on the screen, and returns its cleared context with that size. */
export function surface(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '12px system-ui, sans-serif';
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  return { pen, width, height };
}

export function confusion(scores) {
  const names = scores.gestures.map((one) => one.gesture);
  const cell = (count, total, right) => {
    const share = count / Math.max(1, total);
    const element = h('td', {}, count ? percent(share, 0) : '');
    element.style.background = `rgba(${right ? '11, 106, 168' : '184, 84, 0'}, ${share})`;
    element.style.color = share > 0.6 ? '#fff' : '';
    return element;
  };
  return h('div', { class: 'scroll' }, h('table', { class: 'confusion' },
    h('thead', {}, h('tr', {}, h('th', {}, 'Made ↓, taken for →'), names.map((name) => h('th', { scope: 'col' }, name)))),
    h('tbody', {}, scores.confusion.map((counts, made) => h('tr', {}, h('th', { scope: 'row' }, names[made]),
      counts.map((count, taken) => cell(count, counts.reduce((a, b) => a + b), made === taken)))))));
}

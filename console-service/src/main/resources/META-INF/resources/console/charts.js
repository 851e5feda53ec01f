// Line charts and the confusion matrix.
import uPlot from '../webjars/uplot/1.6.30/dist/uPlot.esm.js';
import { h, percent } from './dom.js';
import { nameOf } from './words.js';

const STYLES = [{ stroke: '#0b6aa8' }, { stroke: '#b85400', dash: [6, 4] }];

/** A chart that fills its width. Its set takes the x values, then those of each series. */
export function lineChart(xLabel, yLabel, names, signal, { height = 220, whole = false } = {}) {
  const element = h('div', { role: 'img', 'aria-label': `${yLabel} against ${xLabel}` });
  const chart = new uPlot(
    {
      width: 300,
      height,
      scales: { x: { time: false } },
      cursor: { show: false },
      legend: { show: names.length > 1, live: false },
      axes: [
        { label: xLabel, size: 32, ...(whole && { incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000] }) },
        { label: yLabel },
      ],
      series: [{}, ...names.map((label, i) => ({ label, width: 2, spanGaps: true, ...STYLES[i] }))],
    },
    [[], ...names.map(() => [])],
    element,
  );
  const sizes = new ResizeObserver(() =>
    requestAnimationFrame(() => chart.setSize({ width: element.clientWidth || 300, height })),
  );
  sizes.observe(element);
  signal.addEventListener('abort', () => {
    sizes.disconnect();
    chart.destroy();
  });
  return { element, set: (...data) => chart.setData(data) };
}

export function confusion(scores) {
  const names = scores.gestures.map((one) => nameOf(one.gesture));
  const cell = (count, total, right) => {
    const share = count / Math.max(1, total);
    const element = h('td', {}, count ? percent(share, 0) : '');
    // Only a pale tint, so that the figure on it stays legible.
    element.style.background = `rgba(${right ? '11, 106, 168' : '184, 84, 0'}, ${0.45 * share})`;
    return element;
  };
  return h(
    'div',
    { class: 'scroll', tabindex: 0 },
    h(
      'table',
      { class: 'confusion' },
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          h('th', {}, 'Made ↓, taken for →'),
          names.map((name) => h('th', { scope: 'col' }, name)),
        ),
      ),
      h(
        'tbody',
        {},
        scores.confusion.map((counts, made) =>
          h(
            'tr',
            {},
            h('th', { scope: 'row' }, names[made]),
            counts.map((count, taken) =>
              cell(
                count,
                counts.reduce((a, b) => a + b),
                made === taken,
              ),
            ),
          ),
        ),
      ),
    ),
  );
}

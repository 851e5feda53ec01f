// Drawing surfaces.

/** Fits a canvas to its size on the screen, and returns its cleared context with that size. */
export function surface(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const pixels = [width, height].map((length) => Math.round(length * devicePixelRatio));
  // Setting the size allocates the bitmap anew, even if it is the same.
  if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
  const pen = canvas.getContext('2d');
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  Object.assign(pen, { font: '12px system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle', lineWidth: 1 });
  return { pen, width, height };
}

/** Calls `draw` for each frame of the screen, until the signal is aborted. */
export function everyFrame(signal, draw) {
  const frame = (now) => {
    if (signal.aborted) return;
    requestAnimationFrame(frame);
    draw(now);
  };
  requestAnimationFrame(frame);
}

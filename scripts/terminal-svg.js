// Turns terminal screens, as `tmux capture-pane -e` prints them, into one looping SVG.
const CELL = { width: 8.4, height: 18 };
const MARGIN = 12;
const BACKGROUND = '#1b1f27';
const FOREGROUND = '#dfe3ea';
const COLOURS = ['#5c6370', '#f07178', '#98c379', '#e5c07b', '#61afef', '#c678dd', '#56c8d8', FOREGROUND];

// eslint-disable-next-line no-control-regex -- a style sequence starts with ESC
const STYLE_SEQUENCE = /\x1b\[([\d;]*)m/;

function applyCode(style, code) {
  if (code === 0) return {};
  if (code === 1) return { ...style, isBold: true };
  if (code === 2) return { ...style, isDim: true };
  if (code === 22) return { ...style, isBold: false, isDim: false };
  if (code === 7 || code === 27) return { ...style, isInverse: code === 7 };
  if (code === 39) return { ...style, colour: undefined };
  const isColour = (code >= 30 && code <= 37) || (code >= 90 && code <= 97);
  return isColour ? { ...style, colour: COLOURS[code % 10] } : style;
}

/** Stretches of text in one style, each with its place. A style lasts across lines. */
function runsOf(screen) {
  const runs = [];
  let style = {};
  for (const [row, line] of screen.split('\n').entries()) {
    let column = 0;
    // Splitting at a pattern with one group yields text and codes in turn.
    for (const [index, part] of line.split(STYLE_SEQUENCE).entries()) {
      if (index % 2 === 1) style = part.split(';').map(Number).reduce(applyCode, style);
      else {
        if (part.trim() || (part && style.isInverse)) runs.push({ text: part, row, column, ...style });
        column += [...part].length;
      }
    }
  }
  return runs;
}

const escapeXml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const round = (number) => Number(number.toFixed(2));

function drawRun({ text, row, column, colour = FOREGROUND, isBold, isDim, isInverse }) {
  const [x, top] = [round(MARGIN + column * CELL.width), MARGIN + row * CELL.height];
  const width = round([...text].length * CELL.width);
  const block = `<rect x="${x}" y="${top}" width="${width}" height="${CELL.height}" fill="${colour}"/>`;
  const looks = `fill="${isInverse ? BACKGROUND : colour}"${isBold ? ' font-weight="bold"' : ''}${isDim ? ' fill-opacity=".6"' : ''}`;
  // textLength keeps the columns aligned, whichever monospaced font the reader has.
  return `${isInverse ? block : ''}<text x="${x}" y="${top + 14}" textLength="${width}" ${looks}>${escapeXml(text)}</text>`;
}

/**
 * `frames` are `{ screen, seconds }`. They stand side by side on a strip that jumps from one to the next.
 * The frame with the index `still` is shown where the reader or the viewer allows no animation.
 */
export function animatedSvg(frames, { columns, rows, still }) {
  const [width, height] = [columns * CELL.width + 2 * MARGIN, rows * CELL.height + 2 * MARGIN];
  const startOf = (index) => frames.slice(0, index).reduce((sum, { seconds }) => sum + seconds, 0);
  const duration = round(startOf(frames.length));
  const offsetOf = (index) => (index - still) * width;
  const keyframes = frames.map(
    (_, index) => `${round((100 * startOf(index)) / duration)}%{transform:translateX(${-offsetOf(index)}px)}`,
  );
  const drawings = frames.map(
    ({ screen }, index) =>
      `<g transform="translate(${offsetOf(index)})">${runsOf(screen).map(drawRun).join('')}</g>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" xml:space="preserve">
<style>
text{font-family:"DejaVu Sans Mono",Menlo,Consolas,monospace;font-size:14px;white-space:pre}
@keyframes play{${keyframes.join('')}}
@media (prefers-reduced-motion:no-preference){#strip{animation:play ${duration}s step-end infinite}}
</style>
<rect width="${width}" height="${height}" rx="6" fill="${BACKGROUND}"/>
<g id="strip">
${drawings.join('\n')}
</g>
</svg>
`;
}

import type { Line } from '../../components/Lines.js';

export const done = (text: string): Line => ({ text, tone: 'done' });
export const warning = (text: string): Line => ({ text, tone: 'warning' });

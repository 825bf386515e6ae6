import { reviewConflicts } from '../review-conflicts.js';
import { done } from '../summaries.js';
import { nextPlace, type Place, type Session } from './session.js';

export async function resolve(session: Session): Promise<Place> {
  await session.showStep('generate');
  const remaining = await reviewConflicts(session.ui, session.project);
  if (remaining.length > 0) return { step: 'overview' };
  session.ui.say(done('Resolved every conflict'));
  return nextPlace(await session.status());
}

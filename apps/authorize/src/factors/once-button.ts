import { script, type Content } from '../views/markup.ts';
import { primaryButton } from '../views/parts.ts';

// The browser shows only the answer to the second click, by when the first has used the code.
const IGNORE_DOUBLE_CLICK = script(`let sentAt=-Infinity;addEventListener('submit',(event)=>{
if(event.timeStamp-sentAt<2000)event.preventDefault();else sentAt=event.timeStamp})`);

/** For a form that uses something up, or whose answer is shown only once. */
export function onceButton(label: string): Content {
  return [primaryButton(label), IGNORE_DOUBLE_CLICK];
}

import { useRef, useState } from 'react';
import type { AnyVariables, TypedDocumentNode } from 'urql';
import { refresh, send } from '../api/client.ts';
import type { Failure } from '../api/failure.ts';
import { toast } from '../display/toasts.tsx';
import type { Field } from '../fields/field.ts';
import { useViewer } from '../session/viewer.ts';
import { changedOf, isSame, placeOf, sentWhole } from './changes.ts';
import type { GraphqlRequest } from './request-text.ts';
import { useReread } from './use-reread.ts';

const OVERTAKEN =
  'Someone else has changed this. Discard to see their version, or save again to replace it';

export interface FormOptions<Values, Data, Variables> {
  mutation: TypedDocumentNode<Data, Variables>;
  /** What the server has now, or the defaults of a new object. Name each as the input does. */
  saved: Values;
  /** An update spreads `changed`, and a creation `values`. */
  variables: (changed: Partial<Values>, values: Values) => NoInfer<Variables>;
  /** The toast, such as `Client saved`. */
  done?: string | undefined;
  /** Runs before the screen's queries are refreshed: show a secret, or go to another page. */
  onDone?: ((data: Data) => void) | undefined;
}

/** What a card or a dialog needs of a form. */
export interface FormState {
  request: GraphqlRequest;
  hasChanges: boolean;
  readOnly: boolean;
  sending: boolean;
  failure: Failure | undefined;
  /** Whether the failure belongs to one of the fields. */
  failureIsPlaced: boolean;
  /** Resolves to whether it succeeded. */
  submit: () => Promise<boolean>;
  /** As `submit`, but it first looks whether a list would undo what someone else has saved. */
  save: () => Promise<boolean>;
  reset: () => void;
}

export interface Form<Values> extends FormState {
  values: Values;
  set: (edits: Partial<Values>) => void;
  /** Spread it into a field: `<TextField label="Name" {...form.field('name')} />`. */
  field: <Name extends keyof Values & string>(name: Name) => Field<Values[Name]>;
}

/** Keeps edits on top of the saved values, so that a field nobody touched follows the server. */
export function useForm<Values extends object, Data, Variables extends AnyVariables>(
  options: FormOptions<Values, Data, Variables>,
): Form<Values> {
  const { mutation, saved, done, onDone } = options;
  const readOnly = !useViewer().canChange;
  const [edits, setEdits] = useState<Partial<Values>>({});
  const [failure, setFailure] = useState<Failure>();
  const [sending, setSending] = useState(false);
  const inFlight = useRef(false);
  /** What each edited field held when its edit began. */
  const origins = useRef<Partial<Values>>({});
  const reread = useReread(saved);

  const changed = changedOf(saved, edits);
  const values = { ...saved, ...changed };
  const variables = options.variables(changed, values);
  const placed = failure && placeOf(failure, Object.keys(saved));

  function set(more: Partial<Values>): void {
    for (const name in more) {
      if (!(name in changed)) origins.current[name] = saved[name];
    }
    setEdits((earlier) => ({ ...earlier, ...more }));
    if (placed && placed.name in more) setFailure(undefined);
  }

  async function findConflict(): Promise<Failure | undefined> {
    const names = sentWhole(changed);
    if (names.length === 0) return undefined;
    const before = { ...saved, ...origins.current };
    const now = await reread();
    const field = names.find(
      (name) => !isSame(now[name], before[name]) && !isSame(now[name], values[name]),
    );
    if (field === undefined) return undefined;
    origins.current[field] = now[field];
    return { code: 'CONFLICT', field, message: OVERTAKEN };
  }

  async function submit(check?: typeof findConflict): Promise<boolean> {
    if (inFlight.current) return false;
    inFlight.current = true;
    setSending(true);
    setFailure(undefined);
    const conflict = check && (await check());
    const outcome = conflict ? { failure: conflict } : await send(mutation, variables);
    if (!outcome.failure) {
      origins.current = {};
      onDone?.(outcome.data);
      await refresh();
      // What was typed while the request was under way stays.
      setEdits((latest) => changedOf({ ...saved, ...edits }, latest));
      if (done) toast(done);
    }
    inFlight.current = false;
    setSending(false);
    setFailure(outcome.failure);
    return !outcome.failure;
  }

  return {
    values,
    set,
    field: (name) => ({
      name,
      value: values[name],
      onChange(value) {
        const edit: Partial<Values> = {};
        edit[name] = value;
        set(edit);
      },
      error: placed?.name === name ? placed.message : undefined,
      readOnly,
    }),
    request: { document: mutation, variables },
    hasChanges: Object.keys(changed).length > 0,
    readOnly,
    sending,
    failure,
    failureIsPlaced: placed !== undefined,
    submit: () => submit(),
    save: () => submit(findConflict),
    reset() {
      setEdits({});
      setFailure(undefined);
    },
  };
}

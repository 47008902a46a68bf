import { graphql, type SchemaType } from '../../api/graphql.ts';
import { useForm, type Form } from '../../forms/use-form.ts';

const Update = graphql(`
  mutation UpdateTenant($input: UpdateTenantInput!) {
    updateTenant(input: $input) {
      tenant {
        id
      }
    }
  }
`);

/** A form for some of the tenant's settings. `inputOf` says where they go in the input. */
export function useTenantForm<Values extends object>(
  saved: Values,
  inputOf: (changed: Partial<Values>) => SchemaType<'UpdateTenantInput'>,
): Form<Values> {
  return useForm({
    mutation: Update,
    saved,
    variables: (changed) => ({ input: inputOf(changed) }),
    done: 'Settings saved',
  });
}

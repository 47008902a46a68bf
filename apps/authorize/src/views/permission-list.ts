import type { Permissions } from '@grantlog/grants';
import type { Tenant } from '@grantlog/tenancy';
import type { Words } from '../language/english.ts';
import { markup, named, type Content, type Markup } from './markup.ts';

function item(name: string, text: string | undefined): Markup {
  const code = markup`<code>${name}</code>`;
  return markup`<li>${text ? markup`${text} <span class="quiet">${code}</span>` : code}</li>`;
}

/** Each scope in the tenant's words, or in ours if it is a standard one, or by its bare name. */
function scopeItems(words: Words, tenant: Tenant, scopes: readonly string[]): Markup[] {
  const standard = new Map(Object.entries(words.scopes));
  return scopes.map((name) =>
    item(name, tenant.scopes.find((it) => it.name === name)?.description || standard.get(name)),
  );
}

function list(items: Markup[], otherwise: string): Markup {
  return markup`<ul class="scopes">${items.length > 0 ? items : markup`<li>${otherwise}</li>`}</ul>`;
}

export function apiName({ apis }: Tenant, resource: string): string {
  return apis.find((api) => api.resource === resource)?.name ?? resource;
}

/** What belongs to no API, and then each API with its own scopes. */
export function permissionList(words: Words, tenant: Tenant, permissions: Permissions): Content {
  const { scopes, claims, apis } = permissions;
  const claimWords = new Map(Object.entries(words.claims));
  const general = [
    ...scopeItems(words, tenant, scopes),
    ...claims.map((name) => item(name, claimWords.get(name))),
  ];
  return [
    (general.length > 0 || apis.length === 0) && list(general, words.basicAccess),
    apis.map((api) => [
      markup`<p class="api">${words.inApi(markup`<strong>${named(apiName(tenant, api.resource))}</strong>`)}</p>`,
      list(scopeItems(words, tenant, api.scopes), words.apiAccess),
    ]),
  ];
}

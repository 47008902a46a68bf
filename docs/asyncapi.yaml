# Written by `npm run generate` from libs/events.
asyncapi: 3.0.0
info:
  title: Grantlog events
  version: '1'
  description: 'CloudEvents 1.0 in structured JSON. Delivery is at least once:
    drop duplicates by id. A type changes only by adding.'
defaultContentType: application/cloudevents+json
servers:
  kafka:
    host: localhost:9092
    protocol: kafka
channels:
  tokens:
    address: grantlog.tokens.v1
    description: Tokens with no user grant behind them, requests that precede a
      grant, and failures.
    messages:
      grantlog.token.issued.v1:
        $ref: '#/components/messages/grantlog.token.issued.v1'
      grantlog.token.exchanged.v1:
        $ref: '#/components/messages/grantlog.token.exchanged.v1'
      grantlog.device.requested.v1:
        $ref: '#/components/messages/grantlog.device.requested.v1'
      grantlog.request.pushed.v1:
        $ref: '#/components/messages/grantlog.request.pushed.v1'
      grantlog.assertion.spent.v1:
        $ref: '#/components/messages/grantlog.assertion.spent.v1'
      grantlog.client.rejected.v1:
        $ref: '#/components/messages/grantlog.client.rejected.v1'
      grantlog.signin.failed.v1:
        $ref: '#/components/messages/grantlog.signin.failed.v1'
      grantlog.throttle.lifted.v1:
        $ref: '#/components/messages/grantlog.throttle.lifted.v1'
      grantlog.factor.failed.v1:
        $ref: '#/components/messages/grantlog.factor.failed.v1'
  grants:
    address: grantlog.grants.v1
    description: User grants with their tokens, sessions, and all single revocations.
    messages:
      grantlog.token.issued.v1:
        $ref: '#/components/messages/grantlog.token.issued.v1'
      grantlog.token.refreshed.v1:
        $ref: '#/components/messages/grantlog.token.refreshed.v1'
      grantlog.token.exchanged.v1:
        $ref: '#/components/messages/grantlog.token.exchanged.v1'
      grantlog.token.revoked.v1:
        $ref: '#/components/messages/grantlog.token.revoked.v1'
      grantlog.spend.voided.v1:
        $ref: '#/components/messages/grantlog.spend.voided.v1'
      grantlog.grant.authorized.v1:
        $ref: '#/components/messages/grantlog.grant.authorized.v1'
      grantlog.grant.denied.v1:
        $ref: '#/components/messages/grantlog.grant.denied.v1'
      grantlog.grant.revoked.v1:
        $ref: '#/components/messages/grantlog.grant.revoked.v1'
      grantlog.session.started.v1:
        $ref: '#/components/messages/grantlog.session.started.v1'
      grantlog.session.ended.v1:
        $ref: '#/components/messages/grantlog.session.ended.v1'
  tenants:
    address: grantlog.tenants.v1
    description: Changes to tenants, clients, keys, users, consents and webhooks.
    messages:
      grantlog.tenant.created.v1:
        $ref: '#/components/messages/grantlog.tenant.created.v1'
      grantlog.tenant.updated.v1:
        $ref: '#/components/messages/grantlog.tenant.updated.v1'
      grantlog.tenant.suspended.v1:
        $ref: '#/components/messages/grantlog.tenant.suspended.v1'
      grantlog.tenant.resumed.v1:
        $ref: '#/components/messages/grantlog.tenant.resumed.v1'
      grantlog.tenant.revoked.v1:
        $ref: '#/components/messages/grantlog.tenant.revoked.v1'
      grantlog.tenant.rotated.v1:
        $ref: '#/components/messages/grantlog.tenant.rotated.v1'
      grantlog.tenant.deleted.v1:
        $ref: '#/components/messages/grantlog.tenant.deleted.v1'
      grantlog.apikey.created.v1:
        $ref: '#/components/messages/grantlog.apikey.created.v1'
      grantlog.apikey.revoked.v1:
        $ref: '#/components/messages/grantlog.apikey.revoked.v1'
      grantlog.initialtoken.created.v1:
        $ref: '#/components/messages/grantlog.initialtoken.created.v1'
      grantlog.initialtoken.revoked.v1:
        $ref: '#/components/messages/grantlog.initialtoken.revoked.v1'
      grantlog.client.created.v1:
        $ref: '#/components/messages/grantlog.client.created.v1'
      grantlog.client.updated.v1:
        $ref: '#/components/messages/grantlog.client.updated.v1'
      grantlog.client.rotated.v1:
        $ref: '#/components/messages/grantlog.client.rotated.v1'
      grantlog.client.disabled.v1:
        $ref: '#/components/messages/grantlog.client.disabled.v1'
      grantlog.client.enabled.v1:
        $ref: '#/components/messages/grantlog.client.enabled.v1'
      grantlog.client.revoked.v1:
        $ref: '#/components/messages/grantlog.client.revoked.v1'
      grantlog.client.deleted.v1:
        $ref: '#/components/messages/grantlog.client.deleted.v1'
      grantlog.key.published.v1:
        $ref: '#/components/messages/grantlog.key.published.v1'
      grantlog.key.activated.v1:
        $ref: '#/components/messages/grantlog.key.activated.v1'
      grantlog.key.retired.v1:
        $ref: '#/components/messages/grantlog.key.retired.v1'
      grantlog.key.removed.v1:
        $ref: '#/components/messages/grantlog.key.removed.v1'
      grantlog.key.revoked.v1:
        $ref: '#/components/messages/grantlog.key.revoked.v1'
      grantlog.api.created.v1:
        $ref: '#/components/messages/grantlog.api.created.v1'
      grantlog.api.updated.v1:
        $ref: '#/components/messages/grantlog.api.updated.v1'
      grantlog.api.deleted.v1:
        $ref: '#/components/messages/grantlog.api.deleted.v1'
      grantlog.user.created.v1:
        $ref: '#/components/messages/grantlog.user.created.v1'
      grantlog.user.updated.v1:
        $ref: '#/components/messages/grantlog.user.updated.v1'
      grantlog.password.changed.v1:
        $ref: '#/components/messages/grantlog.password.changed.v1'
      grantlog.password.exported.v1:
        $ref: '#/components/messages/grantlog.password.exported.v1'
      grantlog.user.disabled.v1:
        $ref: '#/components/messages/grantlog.user.disabled.v1'
      grantlog.user.enabled.v1:
        $ref: '#/components/messages/grantlog.user.enabled.v1'
      grantlog.user.revoked.v1:
        $ref: '#/components/messages/grantlog.user.revoked.v1'
      grantlog.user.erased.v1:
        $ref: '#/components/messages/grantlog.user.erased.v1'
      grantlog.consent.given.v1:
        $ref: '#/components/messages/grantlog.consent.given.v1'
      grantlog.consent.withdrawn.v1:
        $ref: '#/components/messages/grantlog.consent.withdrawn.v1'
      grantlog.domain.added.v1:
        $ref: '#/components/messages/grantlog.domain.added.v1'
      grantlog.domain.verified.v1:
        $ref: '#/components/messages/grantlog.domain.verified.v1'
      grantlog.domain.removed.v1:
        $ref: '#/components/messages/grantlog.domain.removed.v1'
      grantlog.domain.released.v1:
        $ref: '#/components/messages/grantlog.domain.released.v1'
      grantlog.issuer.moved.v1:
        $ref: '#/components/messages/grantlog.issuer.moved.v1'
      grantlog.role.created.v1:
        $ref: '#/components/messages/grantlog.role.created.v1'
      grantlog.role.updated.v1:
        $ref: '#/components/messages/grantlog.role.updated.v1'
      grantlog.role.deleted.v1:
        $ref: '#/components/messages/grantlog.role.deleted.v1'
      grantlog.role.assigned.v1:
        $ref: '#/components/messages/grantlog.role.assigned.v1'
      grantlog.role.unassigned.v1:
        $ref: '#/components/messages/grantlog.role.unassigned.v1'
      grantlog.group.created.v1:
        $ref: '#/components/messages/grantlog.group.created.v1'
      grantlog.group.updated.v1:
        $ref: '#/components/messages/grantlog.group.updated.v1'
      grantlog.group.deleted.v1:
        $ref: '#/components/messages/grantlog.group.deleted.v1'
      grantlog.membership.added.v1:
        $ref: '#/components/messages/grantlog.membership.added.v1'
      grantlog.membership.removed.v1:
        $ref: '#/components/messages/grantlog.membership.removed.v1'
      grantlog.factor.added.v1:
        $ref: '#/components/messages/grantlog.factor.added.v1'
      grantlog.factor.removed.v1:
        $ref: '#/components/messages/grantlog.factor.removed.v1'
      grantlog.factor.renamed.v1:
        $ref: '#/components/messages/grantlog.factor.renamed.v1'
      grantlog.factor.reset.v1:
        $ref: '#/components/messages/grantlog.factor.reset.v1'
      grantlog.recoverycodes.created.v1:
        $ref: '#/components/messages/grantlog.recoverycodes.created.v1'
      grantlog.recoverycodes.used.v1:
        $ref: '#/components/messages/grantlog.recoverycodes.used.v1'
      grantlog.admin.assigned.v1:
        $ref: '#/components/messages/grantlog.admin.assigned.v1'
      grantlog.admin.removed.v1:
        $ref: '#/components/messages/grantlog.admin.removed.v1'
      grantlog.console.opened.v1:
        $ref: '#/components/messages/grantlog.console.opened.v1'
      grantlog.console.closed.v1:
        $ref: '#/components/messages/grantlog.console.closed.v1'
      grantlog.link.requested.v1:
        $ref: '#/components/messages/grantlog.link.requested.v1'
      grantlog.link.used.v1:
        $ref: '#/components/messages/grantlog.link.used.v1'
      grantlog.invitation.created.v1:
        $ref: '#/components/messages/grantlog.invitation.created.v1'
      grantlog.invitation.revoked.v1:
        $ref: '#/components/messages/grantlog.invitation.revoked.v1'
      grantlog.invitation.accepted.v1:
        $ref: '#/components/messages/grantlog.invitation.accepted.v1'
      grantlog.mail.tested.v1:
        $ref: '#/components/messages/grantlog.mail.tested.v1'
      grantlog.mail.retried.v1:
        $ref: '#/components/messages/grantlog.mail.retried.v1'
      grantlog.webhook.created.v1:
        $ref: '#/components/messages/grantlog.webhook.created.v1'
      grantlog.webhook.updated.v1:
        $ref: '#/components/messages/grantlog.webhook.updated.v1'
      grantlog.webhook.rotated.v1:
        $ref: '#/components/messages/grantlog.webhook.rotated.v1'
      grantlog.webhook.tested.v1:
        $ref: '#/components/messages/grantlog.webhook.tested.v1'
      grantlog.webhook.deleted.v1:
        $ref: '#/components/messages/grantlog.webhook.deleted.v1'
      grantlog.delivery.requeued.v1:
        $ref: '#/components/messages/grantlog.delivery.requeued.v1'
operations:
  tokens:
    action: send
    channel:
      $ref: '#/channels/tokens'
  grants:
    action: send
    channel:
      $ref: '#/channels/grants'
  tenants:
    action: send
    channel:
      $ref: '#/channels/tenants'
components:
  schemas:
    envelope:
      type: object
      properties:
        specversion:
          type: string
          const: '1.0'
        id:
          type: string
          minLength: 1
          description: Unique. Drop duplicates by it.
        source:
          type: string
          minLength: 1
          description: /tenants/ and the id of the tenant.
        type:
          type: string
        time:
          type: string
          format: date-time
          description: By the clock of the replica that wrote it.
        tenantid:
          type: string
          minLength: 1
          description: The id of the tenant.
        traceparent:
          description: W3C trace context, when tracing is on.
          type: string
        data:
          type: object
          properties:
            actor:
              type: object
              properties:
                type:
                  type: string
                  enum:
                    - user
                    - client
                    - apiKey
                    - operator
                    - system
                    - anonymous
                id:
                  type: string
              required:
                - type
              description: Who caused the event.
            requestId:
              description: The request's id, as in the service's logs.
              type: string
            address:
              description: The caller's IP address, as far as the tenant allows.
              type: string
            userAgent:
              description: The caller's User-Agent, cut to 256 characters.
              type: string
          required:
            - actor
      required:
        - specversion
        - id
        - source
        - type
        - time
        - tenantid
        - data
  messages:
    grantlog.token.issued.v1:
      name: grantlog.token.issued.v1
      summary: A client was given tokens.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.token.issued.v1
              data:
                type: object
                properties:
                  grantType:
                    type: string
                    description: The grant_type of the request, or "implicit". It is "refresh_token"
                      for a refresh that does not rotate.
                  accessToken:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      id:
                        type: string
                        description: The jti claim.
                      format:
                        type: string
                        enum:
                          - jwt
                          - opaque
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      grantId:
                        type: string
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      audience:
                        type: array
                        items:
                          type: string
                      issuedAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      authTime:
                        type: integer
                        description: Seconds since 1970, UTC.
                      acr:
                        description: The level of the sign-in, as in the acr claim. Absent means basic.
                        type: string
                      amr:
                        description: The methods of the sign-in, as in the amr claim. Absent means pwd.
                        type: array
                        items:
                          type: string
                      keyId:
                        description: The kid of the tenant key that signed it.
                        type: string
                      signingEpoch:
                        description:
                          For HS256, the epoch of the client's signing secret. Absent means
                          0.
                        type: integer
                      thumbprint:
                        description: Thumbprint of the DPoP key it is bound to.
                        type: string
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                          user:
                            type: integer
                          consent:
                            type: integer
                          api:
                            description:
                              The highest epoch among its APIs, unless that is 0. It is not for a
                              later API.
                            type: integer
                        required:
                          - tenant
                          - client
                        description: The epochs when it was issued. Raising any of them revokes the
                          credential.
                      domain:
                        description: The tenant's own domain that is its issuer, with the version at
                          which that was verified. Absent for the URL with the
                          slug.
                        type: object
                        properties:
                          name:
                            type: string
                          epoch:
                            type: integer
                        required:
                          - name
                          - epoch
                      lineage:
                        description: The tokens it was exchanged from, the original first.
                        type: array
                        items:
                          type: object
                          properties:
                            hash:
                              type: string
                              description: SHA-256 of the secret value, in base64url.
                            clientId:
                              type: string
                              description: The OAuth client_id.
                            clientEpoch:
                              type: integer
                            keyId:
                              description: The kid of the tenant key that signed it.
                              type: string
                            format:
                              type: string
                              enum:
                                - jwt
                                - opaque
                            signingEpoch:
                              description:
                                For HS256, the epoch of the client's signing secret. Absent means
                                0.
                              type: integer
                            domain:
                              description:
                                The tenant's own domain that is its issuer, with the version at
                                which that was verified. Absent for the URL with
                                the slug.
                              type: object
                              properties:
                                name:
                                  type: string
                                epoch:
                                  type: integer
                              required:
                                - name
                                - epoch
                          required:
                            - hash
                            - clientId
                            - clientEpoch
                      userinfoClaims:
                        description: The names of claims that UserInfo gives besides those of the scope.
                        type: array
                        items:
                          type: string
                      leftOutClaims:
                        description:
                          The names of claims that the JWT had no room for, and that UserInfo
                          gives.
                        type: array
                        items:
                          type: string
                      delegations:
                        description: Each client that exchanged it for a user or with one as actor.
                          Raising an epoch revokes it.
                        type: array
                        items:
                          type: object
                          properties:
                            userId:
                              type: string
                              description: The user, as in the sub claim.
                            clientId:
                              type: string
                              description: The OAuth client_id.
                            userEpoch:
                              type: integer
                            consentEpoch:
                              type: integer
                          required:
                            - userId
                            - clientId
                            - userEpoch
                            - consentEpoch
                      actors:
                        description: The act claim as a list, the current first.
                        type: array
                        items:
                          type: string
                    required:
                      - hash
                      - id
                      - format
                      - clientId
                      - scope
                      - audience
                      - issuedAt
                      - expiresAt
                      - epochs
                  refreshToken:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      issuedAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      thumbprint:
                        description: Thumbprint of the DPoP key it is bound to.
                        type: string
                    required:
                      - hash
                      - issuedAt
                      - expiresAt
                  grant:
                    type: object
                    properties:
                      id:
                        type: string
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      droppedScope:
                        description: Scopes that were asked for and left out. A refresh may repeat them.
                        type: array
                        items:
                          type: string
                      limitedScope:
                        description: Each scope that the user gave only for certain APIs, with those
                          APIs.
                        type: array
                        items:
                          type: object
                          properties:
                            scope:
                              type: string
                            resources:
                              type: array
                              items:
                                type: string
                          required:
                            - scope
                            - resources
                      resources:
                        type: array
                        items:
                          type: string
                        description: The APIs it covers (RFC 8707). May be empty.
                      claims:
                        description: The standard claims that the claims parameter asked for, by name.
                        type: object
                        properties:
                          userinfo:
                            type: array
                            items:
                              type: string
                          idToken:
                            type: array
                            items:
                              type: string
                        required:
                          - userinfo
                          - idToken
                      authTime:
                        type: integer
                        description: When the user signed in, in seconds since 1970.
                      acr:
                        description: The level of the sign-in, as in the acr claim. Absent means basic.
                        type: string
                      amr:
                        description: The methods of the sign-in, as in the amr claim. Absent means pwd.
                        type: array
                        items:
                          type: string
                      sessionId:
                        description: The browser session, as in the sid claim.
                        type: string
                      expiresAt:
                        type: integer
                        description: No token of the grant outlives this, in seconds since 1970.
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                          user:
                            type: integer
                          consent:
                            type: integer
                          api:
                            description:
                              The highest epoch among its APIs, unless that is 0. It is not for a
                              later API.
                            type: integer
                        required:
                          - tenant
                          - client
                        description: The epochs when it was issued. Raising any of them revokes the
                          credential.
                      domain:
                        description: The tenant's own domain that is its issuer, with the version at
                          which that was verified. Absent for the URL with the
                          slug.
                        type: object
                        properties:
                          name:
                            type: string
                          epoch:
                            type: integer
                        required:
                          - name
                          - epoch
                    required:
                      - id
                      - clientId
                      - userId
                      - scope
                      - resources
                      - authTime
                      - expiresAt
                      - epochs
                    description: One authorization that a user gave to a client.
                  spend:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      firstSpentAtMs:
                        type: integer
                        description: When it was first used, in milliseconds since 1970.
                      expiresAt:
                        type: integer
                        description: When the spent credential expires, in seconds since 1970.
                    required:
                      - hash
                      - firstSpentAtMs
                      - expiresAt
                    description: The one-time credential that this event used up.
                required:
                  - grantType
                  - accessToken
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.token.issued.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              grantType: authorization_code
              accessToken:
                hash: AtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                id: Lw7aC1zUq8PfT5xe
                format: jwt
                clientId: Hq2mXcT7vLp0aRw4
                userId: n8Yk3sBfD1uZe6Gj
                grantId: Vd5oK9iWx2MtQb7c
                scope:
                  - openid
                  - reports:read
                audience:
                  - https://api.example.com
                issuedAt: 1896080400
                expiresAt: 1896084000
                authTime: 1896080340
                acr: acr
                amr:
                  - amr
                keyId: k3WyE7cOp2HxJ0sa
                signingEpoch: 1
                epochs:
                  tenant: 1
                  client: 1
                  user: 1
                  consent: 1
                  api: 1
                userinfoClaims:
                  - userinfoClaims
                delegations:
                  - userId: n8Yk3sBfD1uZe6Gj
                    clientId: Hq2mXcT7vLp0aRw4
                    userEpoch: 1
                    consentEpoch: 1
              refreshToken:
                hash: RtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                issuedAt: 1896080400
                expiresAt: 1897290000
              grant:
                id: Vd5oK9iWx2MtQb7c
                clientId: Hq2mXcT7vLp0aRw4
                userId: n8Yk3sBfD1uZe6Gj
                scope:
                  - openid
                  - reports:read
                droppedScope:
                  - droppedScope
                resources:
                  - https://api.example.com
                claims:
                  userinfo:
                    - userinfo
                  idToken:
                    - idToken
                authTime: 1896080340
                acr: acr
                amr:
                  - amr
                sessionId: r4JpS0yEh6NgA3lF
                expiresAt: 1898672400
                epochs:
                  tenant: 1
                  client: 1
                  user: 1
                  consent: 1
                  api: 1
              spend:
                hash: SpXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                firstSpentAtMs: 1896080400000
                expiresAt: 1896084000
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.token.refreshed.v1:
      name: grantlog.token.refreshed.v1
      summary: A refresh token was used.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.token.refreshed.v1
              data:
                type: object
                properties:
                  accessToken:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      id:
                        type: string
                        description: The jti claim.
                      format:
                        type: string
                        enum:
                          - jwt
                          - opaque
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      grantId:
                        type: string
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      audience:
                        type: array
                        items:
                          type: string
                      issuedAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      authTime:
                        type: integer
                        description: Seconds since 1970, UTC.
                      acr:
                        description: The level of the sign-in, as in the acr claim. Absent means basic.
                        type: string
                      amr:
                        description: The methods of the sign-in, as in the amr claim. Absent means pwd.
                        type: array
                        items:
                          type: string
                      keyId:
                        description: The kid of the tenant key that signed it.
                        type: string
                      signingEpoch:
                        description:
                          For HS256, the epoch of the client's signing secret. Absent means
                          0.
                        type: integer
                      thumbprint:
                        description: Thumbprint of the DPoP key it is bound to.
                        type: string
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                          user:
                            type: integer
                          consent:
                            type: integer
                          api:
                            description:
                              The highest epoch among its APIs, unless that is 0. It is not for a
                              later API.
                            type: integer
                        required:
                          - tenant
                          - client
                        description: The epochs when it was issued. Raising any of them revokes the
                          credential.
                      domain:
                        description: The tenant's own domain that is its issuer, with the version at
                          which that was verified. Absent for the URL with the
                          slug.
                        type: object
                        properties:
                          name:
                            type: string
                          epoch:
                            type: integer
                        required:
                          - name
                          - epoch
                      lineage:
                        description: The tokens it was exchanged from, the original first.
                        type: array
                        items:
                          type: object
                          properties:
                            hash:
                              type: string
                              description: SHA-256 of the secret value, in base64url.
                            clientId:
                              type: string
                              description: The OAuth client_id.
                            clientEpoch:
                              type: integer
                            keyId:
                              description: The kid of the tenant key that signed it.
                              type: string
                            format:
                              type: string
                              enum:
                                - jwt
                                - opaque
                            signingEpoch:
                              description:
                                For HS256, the epoch of the client's signing secret. Absent means
                                0.
                              type: integer
                            domain:
                              description:
                                The tenant's own domain that is its issuer, with the version at
                                which that was verified. Absent for the URL with
                                the slug.
                              type: object
                              properties:
                                name:
                                  type: string
                                epoch:
                                  type: integer
                              required:
                                - name
                                - epoch
                          required:
                            - hash
                            - clientId
                            - clientEpoch
                      userinfoClaims:
                        description: The names of claims that UserInfo gives besides those of the scope.
                        type: array
                        items:
                          type: string
                      leftOutClaims:
                        description:
                          The names of claims that the JWT had no room for, and that UserInfo
                          gives.
                        type: array
                        items:
                          type: string
                      delegations:
                        description: Each client that exchanged it for a user or with one as actor.
                          Raising an epoch revokes it.
                        type: array
                        items:
                          type: object
                          properties:
                            userId:
                              type: string
                              description: The user, as in the sub claim.
                            clientId:
                              type: string
                              description: The OAuth client_id.
                            userEpoch:
                              type: integer
                            consentEpoch:
                              type: integer
                          required:
                            - userId
                            - clientId
                            - userEpoch
                            - consentEpoch
                      actors:
                        description: The act claim as a list, the current first.
                        type: array
                        items:
                          type: string
                    required:
                      - hash
                      - id
                      - format
                      - clientId
                      - scope
                      - audience
                      - issuedAt
                      - expiresAt
                      - epochs
                  refreshToken:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      issuedAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      thumbprint:
                        description: Thumbprint of the DPoP key it is bound to.
                        type: string
                    required:
                      - hash
                      - issuedAt
                      - expiresAt
                  grant:
                    type: object
                    properties:
                      id:
                        type: string
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      droppedScope:
                        description: Scopes that were asked for and left out. A refresh may repeat them.
                        type: array
                        items:
                          type: string
                      limitedScope:
                        description: Each scope that the user gave only for certain APIs, with those
                          APIs.
                        type: array
                        items:
                          type: object
                          properties:
                            scope:
                              type: string
                            resources:
                              type: array
                              items:
                                type: string
                          required:
                            - scope
                            - resources
                      resources:
                        type: array
                        items:
                          type: string
                        description: The APIs it covers (RFC 8707). May be empty.
                      claims:
                        description: The standard claims that the claims parameter asked for, by name.
                        type: object
                        properties:
                          userinfo:
                            type: array
                            items:
                              type: string
                          idToken:
                            type: array
                            items:
                              type: string
                        required:
                          - userinfo
                          - idToken
                      authTime:
                        type: integer
                        description: When the user signed in, in seconds since 1970.
                      acr:
                        description: The level of the sign-in, as in the acr claim. Absent means basic.
                        type: string
                      amr:
                        description: The methods of the sign-in, as in the amr claim. Absent means pwd.
                        type: array
                        items:
                          type: string
                      sessionId:
                        description: The browser session, as in the sid claim.
                        type: string
                      expiresAt:
                        type: integer
                        description: No token of the grant outlives this, in seconds since 1970.
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                          user:
                            type: integer
                          consent:
                            type: integer
                          api:
                            description:
                              The highest epoch among its APIs, unless that is 0. It is not for a
                              later API.
                            type: integer
                        required:
                          - tenant
                          - client
                        description: The epochs when it was issued. Raising any of them revokes the
                          credential.
                      domain:
                        description: The tenant's own domain that is its issuer, with the version at
                          which that was verified. Absent for the URL with the
                          slug.
                        type: object
                        properties:
                          name:
                            type: string
                          epoch:
                            type: integer
                        required:
                          - name
                          - epoch
                    required:
                      - id
                      - clientId
                      - userId
                      - scope
                      - resources
                      - authTime
                      - expiresAt
                      - epochs
                    description: One authorization that a user gave to a client.
                  spend:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      firstSpentAtMs:
                        type: integer
                        description: When it was first used, in milliseconds since 1970.
                      expiresAt:
                        type: integer
                        description: When the spent credential expires, in seconds since 1970.
                    required:
                      - hash
                      - firstSpentAtMs
                      - expiresAt
                    description: The one-time credential that this event used up.
                  retry:
                    type: boolean
                    description: A repeat inside the grace window, given the same successor.
                required:
                  - accessToken
                  - refreshToken
                  - grant
                  - spend
                  - retry
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.token.refreshed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              accessToken:
                hash: AtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                id: Lw7aC1zUq8PfT5xe
                format: jwt
                clientId: Hq2mXcT7vLp0aRw4
                userId: n8Yk3sBfD1uZe6Gj
                grantId: Vd5oK9iWx2MtQb7c
                scope:
                  - openid
                  - reports:read
                audience:
                  - https://api.example.com
                issuedAt: 1896080400
                expiresAt: 1896084000
                authTime: 1896080340
                acr: acr
                amr:
                  - amr
                keyId: k3WyE7cOp2HxJ0sa
                signingEpoch: 1
                epochs:
                  tenant: 1
                  client: 1
                  user: 1
                  consent: 1
                  api: 1
                userinfoClaims:
                  - userinfoClaims
                delegations:
                  - userId: n8Yk3sBfD1uZe6Gj
                    clientId: Hq2mXcT7vLp0aRw4
                    userEpoch: 1
                    consentEpoch: 1
              refreshToken:
                hash: RtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                issuedAt: 1896080400
                expiresAt: 1897290000
              grant:
                id: Vd5oK9iWx2MtQb7c
                clientId: Hq2mXcT7vLp0aRw4
                userId: n8Yk3sBfD1uZe6Gj
                scope:
                  - openid
                  - reports:read
                droppedScope:
                  - droppedScope
                resources:
                  - https://api.example.com
                claims:
                  userinfo:
                    - userinfo
                  idToken:
                    - idToken
                authTime: 1896080340
                acr: acr
                amr:
                  - amr
                sessionId: r4JpS0yEh6NgA3lF
                expiresAt: 1898672400
                epochs:
                  tenant: 1
                  client: 1
                  user: 1
                  consent: 1
                  api: 1
              spend:
                hash: SpXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                firstSpentAtMs: 1896080400000
                expiresAt: 1896084000
              retry: false
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.token.exchanged.v1:
      name: grantlog.token.exchanged.v1
      summary: A token was exchanged.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.token.exchanged.v1
              data:
                type: object
                properties:
                  accessToken:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      id:
                        type: string
                        description: The jti claim.
                      format:
                        type: string
                        enum:
                          - jwt
                          - opaque
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      grantId:
                        type: string
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      audience:
                        type: array
                        items:
                          type: string
                      issuedAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      authTime:
                        type: integer
                        description: Seconds since 1970, UTC.
                      acr:
                        description: The level of the sign-in, as in the acr claim. Absent means basic.
                        type: string
                      amr:
                        description: The methods of the sign-in, as in the amr claim. Absent means pwd.
                        type: array
                        items:
                          type: string
                      keyId:
                        description: The kid of the tenant key that signed it.
                        type: string
                      signingEpoch:
                        description:
                          For HS256, the epoch of the client's signing secret. Absent means
                          0.
                        type: integer
                      thumbprint:
                        description: Thumbprint of the DPoP key it is bound to.
                        type: string
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                          user:
                            type: integer
                          consent:
                            type: integer
                          api:
                            description:
                              The highest epoch among its APIs, unless that is 0. It is not for a
                              later API.
                            type: integer
                        required:
                          - tenant
                          - client
                        description: The epochs when it was issued. Raising any of them revokes the
                          credential.
                      domain:
                        description: The tenant's own domain that is its issuer, with the version at
                          which that was verified. Absent for the URL with the
                          slug.
                        type: object
                        properties:
                          name:
                            type: string
                          epoch:
                            type: integer
                        required:
                          - name
                          - epoch
                      lineage:
                        description: The tokens it was exchanged from, the original first.
                        type: array
                        items:
                          type: object
                          properties:
                            hash:
                              type: string
                              description: SHA-256 of the secret value, in base64url.
                            clientId:
                              type: string
                              description: The OAuth client_id.
                            clientEpoch:
                              type: integer
                            keyId:
                              description: The kid of the tenant key that signed it.
                              type: string
                            format:
                              type: string
                              enum:
                                - jwt
                                - opaque
                            signingEpoch:
                              description:
                                For HS256, the epoch of the client's signing secret. Absent means
                                0.
                              type: integer
                            domain:
                              description:
                                The tenant's own domain that is its issuer, with the version at
                                which that was verified. Absent for the URL with
                                the slug.
                              type: object
                              properties:
                                name:
                                  type: string
                                epoch:
                                  type: integer
                              required:
                                - name
                                - epoch
                          required:
                            - hash
                            - clientId
                            - clientEpoch
                      userinfoClaims:
                        description: The names of claims that UserInfo gives besides those of the scope.
                        type: array
                        items:
                          type: string
                      leftOutClaims:
                        description:
                          The names of claims that the JWT had no room for, and that UserInfo
                          gives.
                        type: array
                        items:
                          type: string
                      delegations:
                        description: Each client that exchanged it for a user or with one as actor.
                          Raising an epoch revokes it.
                        type: array
                        items:
                          type: object
                          properties:
                            userId:
                              type: string
                              description: The user, as in the sub claim.
                            clientId:
                              type: string
                              description: The OAuth client_id.
                            userEpoch:
                              type: integer
                            consentEpoch:
                              type: integer
                          required:
                            - userId
                            - clientId
                            - userEpoch
                            - consentEpoch
                      actors:
                        description: The act claim as a list, the current first.
                        type: array
                        items:
                          type: string
                    required:
                      - hash
                      - id
                      - format
                      - clientId
                      - scope
                      - audience
                      - issuedAt
                      - expiresAt
                      - epochs
                required:
                  - accessToken
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.token.exchanged.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              accessToken:
                hash: AtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                id: Lw7aC1zUq8PfT5xe
                format: jwt
                clientId: Hq2mXcT7vLp0aRw4
                userId: n8Yk3sBfD1uZe6Gj
                grantId: Vd5oK9iWx2MtQb7c
                scope:
                  - openid
                  - reports:read
                audience:
                  - https://api.example.com
                issuedAt: 1896080400
                expiresAt: 1896084000
                authTime: 1896080340
                acr: acr
                amr:
                  - amr
                keyId: k3WyE7cOp2HxJ0sa
                signingEpoch: 1
                epochs:
                  tenant: 1
                  client: 1
                  user: 1
                  consent: 1
                  api: 1
                lineage:
                  - hash: OrXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                    clientId: Hq2mXcT7vLp0aRw4
                    clientEpoch: 1
                    keyId: k3WyE7cOp2HxJ0sa
                    format: jwt
                    signingEpoch: 1
                userinfoClaims:
                  - userinfoClaims
                delegations:
                  - userId: n8Yk3sBfD1uZe6Gj
                    clientId: Hq2mXcT7vLp0aRw4
                    userEpoch: 1
                    consentEpoch: 1
                actors:
                  - Hq2mXcT7vLp0aRw4
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.token.revoked.v1:
      name: grantlog.token.revoked.v1
      summary: One access token was revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.token.revoked.v1
              data:
                type: object
                properties:
                  hash:
                    type: string
                    description: SHA-256 of the secret value, in base64url.
                  tokenId:
                    type: string
                    description: The jti claim.
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  grantId:
                    type: string
                  expiresAt:
                    type: integer
                    description: When the token would have expired, in seconds since 1970.
                required:
                  - hash
                  - tokenId
                  - clientId
                  - expiresAt
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.token.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              hash: AtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
              tokenId: Lw7aC1zUq8PfT5xe
              clientId: Hq2mXcT7vLp0aRw4
              userId: n8Yk3sBfD1uZe6Gj
              grantId: Vd5oK9iWx2MtQb7c
              expiresAt: 1896084000
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.spend.voided.v1:
      name: grantlog.spend.voided.v1
      summary: A request that used a one-time credential got a 503. Nothing that it
        issued left the server.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.spend.voided.v1
              data:
                type: object
                properties:
                  eventId:
                    type: string
                    description: The void event, which may or may not be in the log.
                  spend:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      firstSpentAtMs:
                        type: integer
                        description: When it was first used, in milliseconds since 1970.
                      expiresAt:
                        type: integer
                        description: When the spent credential expires, in seconds since 1970.
                    required:
                      - hash
                      - firstSpentAtMs
                      - expiresAt
                    description: The one-time credential that this event used up.
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  grantId:
                    type: string
                required:
                  - eventId
                  - spend
                  - clientId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.spend.voided.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              eventId: G0uMd4wXa7ScP2ih
              spend:
                hash: SpXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                firstSpentAtMs: 1896080400000
                expiresAt: 1896084000
              clientId: Hq2mXcT7vLp0aRw4
              userId: n8Yk3sBfD1uZe6Gj
              grantId: Vd5oK9iWx2MtQb7c
              actor:
                type: system
    grantlog.device.requested.v1:
      name: grantlog.device.requested.v1
      summary: A device asked for authorization.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.device.requested.v1
              data:
                type: object
                properties:
                  device:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      userCodeHash:
                        type: string
                        description: A hash of the user code, keyed with the tenant's secret.
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      droppedScope:
                        description: Scopes that were asked for and left out. A refresh may repeat them.
                        type: array
                        items:
                          type: string
                      resources:
                        type: array
                        items:
                          type: string
                      apiEpoch:
                        description:
                          The highest epoch among its APIs, unless that is 0. It is not for a
                          later API.
                        type: integer
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      epochs:
                        description: The epochs when it was made. Raising either of them revokes the
                          request.
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                        required:
                          - tenant
                          - client
                    required:
                      - hash
                      - userCodeHash
                      - clientId
                      - scope
                      - resources
                      - expiresAt
                required:
                  - device
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.device.requested.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              device:
                hash: DcXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                userCodeHash: UcXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                clientId: Hq2mXcT7vLp0aRw4
                scope:
                  - openid
                  - reports:read
                droppedScope:
                  - droppedScope
                resources:
                  - https://api.example.com
                apiEpoch: 1
                expiresAt: 1896084000
                epochs:
                  tenant: 1
                  client: 1
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.request.pushed.v1:
      name: grantlog.request.pushed.v1
      summary: A client pushed an authorization request.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.request.pushed.v1
              data:
                type: object
                properties:
                  hash:
                    type: string
                    description: SHA-256 of the secret value, in base64url.
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  sealed:
                    type: string
                    description: The parameters, encrypted under a key in the request_uri.
                  expiresAt:
                    type: integer
                    description: Seconds since 1970, UTC.
                  epochs:
                    description: The epochs when it was made. Raising either of them revokes the
                      request.
                    type: object
                    properties:
                      tenant:
                        type: integer
                      client:
                        type: integer
                    required:
                      - tenant
                      - client
                required:
                  - hash
                  - clientId
                  - sealed
                  - expiresAt
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.request.pushed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              hash: AtXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
              clientId: Hq2mXcT7vLp0aRw4
              sealed: SeXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
              expiresAt: 1896084000
              epochs:
                tenant: 1
                client: 1
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.assertion.spent.v1:
      name: grantlog.assertion.spent.v1
      summary: A client authenticated with an assertion that was dated ahead or had no
        iat.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.assertion.spent.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  spend:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      firstSpentAtMs:
                        type: integer
                        description: When it was first used, in milliseconds since 1970.
                      expiresAt:
                        type: integer
                        description: When the spent credential expires, in seconds since 1970.
                    required:
                      - hash
                      - firstSpentAtMs
                      - expiresAt
                    description: The one-time credential that this event used up.
                required:
                  - clientId
                  - spend
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.assertion.spent.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              spend:
                hash: SpXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                firstSpentAtMs: 1896080400000
                expiresAt: 1896084000
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.rejected.v1:
      name: grantlog.client.rejected.v1
      summary: A client failed to authenticate.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.rejected.v1
              data:
                type: object
                properties:
                  clientId:
                    description: Absent when no enabled client has the id that was sent.
                    type: string
                  reason:
                    type: string
                    description: One of unknown_client, wrong_method, wrong_secret, bad_assertion
                      and replayed_assertion.
                required:
                  - reason
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.rejected.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              reason: wrong_secret
              actor:
                type: anonymous
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.grant.authorized.v1:
      name: grantlog.grant.authorized.v1
      summary: A user authorized a client.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.grant.authorized.v1
              data:
                type: object
                properties:
                  grant:
                    type: object
                    properties:
                      id:
                        type: string
                      clientId:
                        type: string
                        description: The OAuth client_id.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      scope:
                        type: array
                        items:
                          type: string
                        description: Scope names.
                      droppedScope:
                        description: Scopes that were asked for and left out. A refresh may repeat them.
                        type: array
                        items:
                          type: string
                      limitedScope:
                        description: Each scope that the user gave only for certain APIs, with those
                          APIs.
                        type: array
                        items:
                          type: object
                          properties:
                            scope:
                              type: string
                            resources:
                              type: array
                              items:
                                type: string
                          required:
                            - scope
                            - resources
                      resources:
                        type: array
                        items:
                          type: string
                        description: The APIs it covers (RFC 8707). May be empty.
                      claims:
                        description: The standard claims that the claims parameter asked for, by name.
                        type: object
                        properties:
                          userinfo:
                            type: array
                            items:
                              type: string
                          idToken:
                            type: array
                            items:
                              type: string
                        required:
                          - userinfo
                          - idToken
                      authTime:
                        type: integer
                        description: When the user signed in, in seconds since 1970.
                      acr:
                        description: The level of the sign-in, as in the acr claim. Absent means basic.
                        type: string
                      amr:
                        description: The methods of the sign-in, as in the amr claim. Absent means pwd.
                        type: array
                        items:
                          type: string
                      sessionId:
                        description: The browser session, as in the sid claim.
                        type: string
                      expiresAt:
                        type: integer
                        description: No token of the grant outlives this, in seconds since 1970.
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          client:
                            type: integer
                          user:
                            type: integer
                          consent:
                            type: integer
                          api:
                            description:
                              The highest epoch among its APIs, unless that is 0. It is not for a
                              later API.
                            type: integer
                        required:
                          - tenant
                          - client
                        description: The epochs when it was issued. Raising any of them revokes the
                          credential.
                      domain:
                        description: The tenant's own domain that is its issuer, with the version at
                          which that was verified. Absent for the URL with the
                          slug.
                        type: object
                        properties:
                          name:
                            type: string
                          epoch:
                            type: integer
                        required:
                          - name
                          - epoch
                    required:
                      - id
                      - clientId
                      - userId
                      - scope
                      - resources
                      - authTime
                      - expiresAt
                      - epochs
                    description: One authorization that a user gave to a client.
                  code:
                    description: Absent for a device. That of an implicit grant is never sent.
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      redirectUri:
                        type: string
                      redirectUriSent:
                        type: boolean
                        description: Whether the request named the redirect URI.
                      challenge:
                        description: The PKCE challenge. A plain one is kept as S256.
                        type: string
                      nonce:
                        type: string
                      thumbprint:
                        description: Thumbprint of the DPoP key it is bound to.
                        type: string
                      fapi2:
                        description: True if its request was held to the FAPI 2.0 profile.
                        type: boolean
                    required:
                      - hash
                      - expiresAt
                      - redirectUri
                      - redirectUriSent
                  device:
                    description: The device code that this answers.
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                    required:
                      - hash
                      - expiresAt
                  spend:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      firstSpentAtMs:
                        type: integer
                        description: When it was first used, in milliseconds since 1970.
                      expiresAt:
                        type: integer
                        description: When the spent credential expires, in seconds since 1970.
                    required:
                      - hash
                      - firstSpentAtMs
                      - expiresAt
                    description: The one-time credential that this event used up.
                required:
                  - grant
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.grant.authorized.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              grant:
                id: Vd5oK9iWx2MtQb7c
                clientId: Hq2mXcT7vLp0aRw4
                userId: n8Yk3sBfD1uZe6Gj
                scope:
                  - openid
                  - reports:read
                droppedScope:
                  - droppedScope
                resources:
                  - https://api.example.com
                claims:
                  userinfo:
                    - userinfo
                  idToken:
                    - idToken
                authTime: 1896080340
                acr: acr
                amr:
                  - amr
                sessionId: r4JpS0yEh6NgA3lF
                expiresAt: 1898672400
                epochs:
                  tenant: 1
                  client: 1
                  user: 1
                  consent: 1
                  api: 1
              code:
                hash: CoXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                expiresAt: 1896080460
                redirectUri: https://app.example.com/callback
                redirectUriSent: true
                challenge: ChXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                nonce: n-0S6_WzA2Mj
                fapi2: false
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.grant.denied.v1:
      name: grantlog.grant.denied.v1
      summary: A user refused a client.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.grant.denied.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  scope:
                    type: array
                    items:
                      type: string
                    description: Scope names.
                  device:
                    description: The device code that this answers.
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                    required:
                      - hash
                      - expiresAt
                  spend:
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      firstSpentAtMs:
                        type: integer
                        description: When it was first used, in milliseconds since 1970.
                      expiresAt:
                        type: integer
                        description: When the spent credential expires, in seconds since 1970.
                    required:
                      - hash
                      - firstSpentAtMs
                      - expiresAt
                    description: The one-time credential that this event used up.
                required:
                  - clientId
                  - userId
                  - scope
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.grant.denied.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              userId: n8Yk3sBfD1uZe6Gj
              scope:
                - openid
                - reports:read
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.grant.revoked.v1:
      name: grantlog.grant.revoked.v1
      summary: A grant was revoked, with all its tokens.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.grant.revoked.v1
              data:
                type: object
                properties:
                  grantId:
                    type: string
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  reason:
                    type: string
                    description: One of client_request, tenant_request, code_reuse and
                      refresh_token_reuse.
                  expiresAt:
                    type: integer
                    description: When the grant would have expired, in seconds since 1970.
                required:
                  - grantId
                  - clientId
                  - userId
                  - reason
                  - expiresAt
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.grant.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              grantId: Vd5oK9iWx2MtQb7c
              clientId: Hq2mXcT7vLp0aRw4
              userId: n8Yk3sBfD1uZe6Gj
              reason: refresh_token_reuse
              expiresAt: 1896084000
              actor:
                type: client
                id: Hq2mXcT7vLp0aRw4
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.session.started.v1:
      name: grantlog.session.started.v1
      summary: A user signed in.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.session.started.v1
              data:
                type: object
                properties:
                  session:
                    type: object
                    properties:
                      id:
                        type: string
                        description: The sid claim.
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      userId:
                        type: string
                        description: The user, as in the sub claim.
                      authTime:
                        type: integer
                        description: Seconds since 1970, UTC.
                      proofs:
                        description: How the user has signed in. Absent means with a password, at
                          authTime.
                        type: array
                        items:
                          type: object
                          properties:
                            method:
                              type: string
                              description:
                                One of password, email, passkey, totp and recovery_code. More may
                                be added.
                            at:
                              type: integer
                              description: When it was given, in seconds since 1970.
                            userVerified:
                              description: Whether a passkey checked a PIN or a biometric.
                              type: boolean
                            synced:
                              description: Whether a passkey can be copied to other devices.
                              type: boolean
                            expiresAt:
                              description: When it stops counting, if that is before its session.
                              type: integer
                          required:
                            - method
                            - at
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                      epochs:
                        type: object
                        properties:
                          tenant:
                            type: integer
                          user:
                            type: integer
                          issuer:
                            description: The version at which the issuer had last moved, if ever.
                            type: integer
                        required:
                          - tenant
                          - user
                      domain:
                        description: The tenant's own domain at which it began, if any.
                        type: string
                      browser:
                        description: The browser and system, such as Firefox on Linux.
                        type: string
                    required:
                      - id
                      - hash
                      - userId
                      - authTime
                      - expiresAt
                      - epochs
                  replaces:
                    description: The browser's earlier cookie, which this one replaces.
                    type: object
                    properties:
                      hash:
                        type: string
                        description: SHA-256 of the secret value, in base64url.
                      expiresAt:
                        type: integer
                        description: Seconds since 1970, UTC.
                    required:
                      - hash
                      - expiresAt
                required:
                  - session
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.session.started.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              session:
                id: r4JpS0yEh6NgA3lF
                hash: ScXo3vB8nRk5TqW1yLc7ZdM2hJf9GsA4uEp6iN0Xo3v
                userId: n8Yk3sBfD1uZe6Gj
                authTime: 1896080340
                proofs:
                  - method: method
                    at: 1
                    userVerified: false
                    synced: false
                    expiresAt: 1896084000
                expiresAt: 1896084000
                epochs:
                  tenant: 1
                  user: 1
                browser: Firefox on Linux
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.session.ended.v1:
      name: grantlog.session.ended.v1
      summary: A browser session ended.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.session.ended.v1
              data:
                type: object
                properties:
                  sessionId:
                    type: string
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  reason:
                    type: string
                    description: One of logout, account_page, other_user and tenant_request.
                  clientIds:
                    type: array
                    items:
                      type: string
                      description: The OAuth client_id.
                    description: The clients that signed in through the session.
                  domain:
                    description: The tenant's own domain at which it began, if any.
                    type: string
                  expiresAt:
                    type: integer
                    description: When the session would have expired, in seconds since 1970.
                required:
                  - sessionId
                  - userId
                  - reason
                  - clientIds
                  - expiresAt
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.session.ended.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              sessionId: r4JpS0yEh6NgA3lF
              userId: n8Yk3sBfD1uZe6Gj
              reason: logout
              clientIds:
                - Hq2mXcT7vLp0aRw4
              expiresAt: 1896084000
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.signin.failed.v1:
      name: grantlog.signin.failed.v1
      summary: A password was refused.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.signin.failed.v1
              data:
                type: object
                properties:
                  userId:
                    description: Absent when no account has the name that was typed.
                    type: string
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  reason:
                    type: string
                    description: One of unknown_user, wrong_password, disabled and throttled. From
                      the password grant, also second_factor_required and
                      email_unverified.
                required:
                  - reason
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.signin.failed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              clientId: Hq2mXcT7vLp0aRw4
              reason: wrong_password
              actor:
                type: anonymous
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.throttle.lifted.v1:
      name: grantlog.throttle.lifted.v1
      summary: A user's failed sign-ins were forgotten.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.throttle.lifted.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                required:
                  - userId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.throttle.lifted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.created.v1:
      name: grantlog.tenant.created.v1
      summary: A tenant was created.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.created.v1
              data:
                type: object
                properties:
                  slug:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - slug
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              slug: acme
              configVersion: 7
              actor:
                type: operator
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.updated.v1:
      name: grantlog.tenant.updated.v1
      summary: A tenant's settings changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.updated.v1
              data:
                type: object
                properties:
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                  restrictedScopes:
                    description: The scopes that the change restricted, if any.
                    type: array
                    items:
                      type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - changed
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              changed:
                - name
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.suspended.v1:
      name: grantlog.tenant.suspended.v1
      summary: A tenant was suspended. Its tokens were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.suspended.v1
              data:
                type: object
                properties:
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.suspended.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              configVersion: 7
              actor:
                type: operator
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.resumed.v1:
      name: grantlog.tenant.resumed.v1
      summary: A tenant was resumed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.resumed.v1
              data:
                type: object
                properties:
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.resumed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              configVersion: 7
              actor:
                type: operator
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.revoked.v1:
      name: grantlog.tenant.revoked.v1
      summary: All of a tenant's tokens and sessions were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.revoked.v1
              data:
                type: object
                properties:
                  reason:
                    description: log_gap when the event log had lost records. Absent when someone
                      asked for it.
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              reason: reason
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.rotated.v1:
      name: grantlog.tenant.rotated.v1
      summary: A tenant's internal secret was replaced.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.rotated.v1
              data:
                type: object
                properties:
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.rotated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.tenant.deleted.v1:
      name: grantlog.tenant.deleted.v1
      summary: A tenant and its data were erased.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.tenant.deleted.v1
              data:
                type: object
                properties:
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.tenant.deleted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              configVersion: 7
              actor:
                type: operator
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.apikey.created.v1:
      name: grantlog.apikey.created.v1
      summary: An API key was made.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.apikey.created.v1
              data:
                type: object
                properties:
                  apiKeyId:
                    type: string
                  role:
                    type: string
                required:
                  - apiKeyId
                  - role
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.apikey.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              apiKeyId: b6TzR2eHm9WcY4kd
              role: admin
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.apikey.revoked.v1:
      name: grantlog.apikey.revoked.v1
      summary: An API key was revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.apikey.revoked.v1
              data:
                type: object
                properties:
                  apiKeyId:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - apiKeyId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.apikey.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              apiKeyId: b6TzR2eHm9WcY4kd
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.initialtoken.created.v1:
      name: grantlog.initialtoken.created.v1
      summary: An initial access token was made.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.initialtoken.created.v1
              data:
                type: object
                properties:
                  initialTokenId:
                    type: string
                    description: The initial access token (RFC 7591 §3), by its id.
                required:
                  - initialTokenId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.initialtoken.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              initialTokenId: t9BnZ5gIr1DvU8mo
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.initialtoken.revoked.v1:
      name: grantlog.initialtoken.revoked.v1
      summary: An initial access token was revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.initialtoken.revoked.v1
              data:
                type: object
                properties:
                  initialTokenId:
                    type: string
                    description: The initial access token (RFC 7591 §3), by its id.
                required:
                  - initialTokenId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.initialtoken.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              initialTokenId: t9BnZ5gIr1DvU8mo
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.created.v1:
      name: grantlog.client.created.v1
      summary: A client was created.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.created.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  initialTokenId:
                    type: string
                    description: The initial access token (RFC 7591 §3), by its id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              initialTokenId: t9BnZ5gIr1DvU8mo
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.updated.v1:
      name: grantlog.client.updated.v1
      summary: A client changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.updated.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - changed
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              changed:
                - name
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.rotated.v1:
      name: grantlog.client.rotated.v1
      summary: A client's secret was replaced.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.rotated.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  overlapSeconds:
                    type: integer
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - overlapSeconds
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.rotated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              overlapSeconds: 3600
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.disabled.v1:
      name: grantlog.client.disabled.v1
      summary: A client was disabled. Its tokens were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.disabled.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.disabled.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.enabled.v1:
      name: grantlog.client.enabled.v1
      summary: A client was enabled.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.enabled.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.enabled.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.revoked.v1:
      name: grantlog.client.revoked.v1
      summary: All of a client's tokens were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.revoked.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.client.deleted.v1:
      name: grantlog.client.deleted.v1
      summary: A client was deleted. Its tokens were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.client.deleted.v1
              data:
                type: object
                properties:
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  reason:
                    description: Is unused when the client had registered itself, and no user used
                      it in time.
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - clientId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.client.deleted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              clientId: Hq2mXcT7vLp0aRw4
              reason: unused
              configVersion: 7
              actor:
                type: system
    grantlog.key.published.v1:
      name: grantlog.key.published.v1
      summary: A signing key entered the JWKS.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.key.published.v1
              data:
                type: object
                properties:
                  keyId:
                    type: string
                    description: The kid.
                  algorithm:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - keyId
                  - algorithm
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.key.published.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              keyId: k3WyE7cOp2HxJ0sa
              algorithm: ES256
              configVersion: 7
              actor:
                type: system
    grantlog.key.activated.v1:
      name: grantlog.key.activated.v1
      summary: A key began to sign.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.key.activated.v1
              data:
                type: object
                properties:
                  keyId:
                    type: string
                    description: The kid.
                  algorithm:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - keyId
                  - algorithm
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.key.activated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              keyId: k3WyE7cOp2HxJ0sa
              algorithm: ES256
              configVersion: 7
              actor:
                type: system
    grantlog.key.retired.v1:
      name: grantlog.key.retired.v1
      summary: A key stopped signing.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.key.retired.v1
              data:
                type: object
                properties:
                  keyId:
                    type: string
                    description: The kid.
                  algorithm:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - keyId
                  - algorithm
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.key.retired.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              keyId: k3WyE7cOp2HxJ0sa
              algorithm: ES256
              configVersion: 7
              actor:
                type: system
    grantlog.key.removed.v1:
      name: grantlog.key.removed.v1
      summary: A retired key left the JWKS.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.key.removed.v1
              data:
                type: object
                properties:
                  keyId:
                    type: string
                    description: The kid.
                  algorithm:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - keyId
                  - algorithm
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.key.removed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              keyId: k3WyE7cOp2HxJ0sa
              algorithm: ES256
              configVersion: 7
              actor:
                type: system
    grantlog.key.revoked.v1:
      name: grantlog.key.revoked.v1
      summary: A key was revoked. Its tokens were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.key.revoked.v1
              data:
                type: object
                properties:
                  keyId:
                    type: string
                    description: The kid.
                  algorithm:
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - keyId
                  - algorithm
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.key.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              keyId: k3WyE7cOp2HxJ0sa
              algorithm: ES256
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.api.created.v1:
      name: grantlog.api.created.v1
      summary: An API was defined.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.api.created.v1
              data:
                type: object
                properties:
                  resource:
                    type: string
                    description: The API's resource indicator.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - resource
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.api.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              resource: https://api.example.com
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.api.updated.v1:
      name: grantlog.api.updated.v1
      summary: An API changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.api.updated.v1
              data:
                type: object
                properties:
                  resource:
                    type: string
                    description: The API's resource indicator.
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - resource
                  - changed
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.api.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              resource: https://api.example.com
              changed:
                - name
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.api.deleted.v1:
      name: grantlog.api.deleted.v1
      summary: An API was deleted.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.api.deleted.v1
              data:
                type: object
                properties:
                  resource:
                    type: string
                    description: The API's resource indicator.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - resource
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.api.deleted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              resource: https://api.example.com
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.user.created.v1:
      name: grantlog.user.created.v1
      summary: A user was created.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.user.created.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                required:
                  - userId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.user.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.user.updated.v1:
      name: grantlog.user.updated.v1
      summary: A user changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.user.updated.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                required:
                  - userId
                  - changed
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.user.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              changed:
                - name
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.password.changed.v1:
      name: grantlog.password.changed.v1
      summary: A user's password was set.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.password.changed.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  userEpoch:
                    type: integer
                    description: The user's tokens and sessions below this epoch are revoked.
                required:
                  - userId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.password.changed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              userEpoch: 1
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.password.exported.v1:
      name: grantlog.password.exported.v1
      summary: The operator exported a page of password hashes.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.password.exported.v1
              data:
                type: object
                properties:
                  count:
                    type: integer
                    description: How many hashes the page held.
                required:
                  - count
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.password.exported.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              count: 1000
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.user.disabled.v1:
      name: grantlog.user.disabled.v1
      summary: A user was disabled.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.user.disabled.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  userEpoch:
                    type: integer
                    description: The user's tokens and sessions below this epoch are revoked.
                required:
                  - userId
                  - userEpoch
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.user.disabled.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              userEpoch: 1
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.user.enabled.v1:
      name: grantlog.user.enabled.v1
      summary: A user was enabled.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.user.enabled.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                required:
                  - userId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.user.enabled.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.user.revoked.v1:
      name: grantlog.user.revoked.v1
      summary: All of a user's tokens and sessions were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.user.revoked.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  userEpoch:
                    type: integer
                    description: The user's tokens and sessions below this epoch are revoked.
                required:
                  - userId
                  - userEpoch
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.user.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              userEpoch: 1
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.user.erased.v1:
      name: grantlog.user.erased.v1
      summary: A user was erased.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.user.erased.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  userEpoch:
                    type: integer
                    description: The user's tokens and sessions below this epoch are revoked.
                required:
                  - userId
                  - userEpoch
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.user.erased.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              userEpoch: 1
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.consent.given.v1:
      name: grantlog.consent.given.v1
      summary: A user's consent was remembered.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.consent.given.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  scope:
                    type: array
                    items:
                      type: string
                    description: Every scope consented to so far. Beyond 100, only those just asked
                      for.
                  resources:
                    description: The APIs just asked for.
                    type: array
                    items:
                      type: string
                      description: The API's resource indicator.
                  claims:
                    description: The claims just asked for by name alone.
                    type: array
                    items:
                      type: string
                  implied:
                    description: True if a first-party client got it with no page.
                    type: boolean
                required:
                  - userId
                  - clientId
                  - scope
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.consent.given.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              clientId: Hq2mXcT7vLp0aRw4
              scope:
                - openid
                - reports:read
              resources:
                - https://api.example.com
              claims:
                - claims
              implied: false
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.consent.withdrawn.v1:
      name: grantlog.consent.withdrawn.v1
      summary: A user's consent to a client was withdrawn, and its grants were revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.consent.withdrawn.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  consentEpoch:
                    type: integer
                    description: The user's grants to the client below this epoch are revoked.
                required:
                  - userId
                  - clientId
                  - consentEpoch
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.consent.withdrawn.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              clientId: Hq2mXcT7vLp0aRw4
              consentEpoch: 1
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.domain.added.v1:
      name: grantlog.domain.added.v1
      summary: A tenant claimed a domain, and has yet to prove it.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.domain.added.v1
              data:
                type: object
                properties:
                  domain:
                    type: string
                    description: The domain name, in lower case and Punycode.
                required:
                  - domain
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.domain.added.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              domain: id.example.com
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.domain.verified.v1:
      name: grantlog.domain.verified.v1
      summary: A DNS record proved a domain.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.domain.verified.v1
              data:
                type: object
                properties:
                  domain:
                    type: string
                    description: The domain name, in lower case and Punycode.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - domain
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.domain.verified.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              domain: id.example.com
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.domain.removed.v1:
      name: grantlog.domain.removed.v1
      summary: A domain was removed. What was issued under it was revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.domain.removed.v1
              data:
                type: object
                properties:
                  domain:
                    type: string
                    description: The domain name, in lower case and Punycode.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - domain
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.domain.removed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              domain: id.example.com
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.domain.released.v1:
      name: grantlog.domain.released.v1
      summary: The operator let other tenants verify a domain.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.domain.released.v1
              data:
                type: object
                properties:
                  domain:
                    type: string
                    description: The domain name, in lower case and Punycode.
                required:
                  - domain
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.domain.released.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              domain: id.example.com
              actor:
                type: operator
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.issuer.moved.v1:
      name: grantlog.issuer.moved.v1
      summary: Users sign in at another URL.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.issuer.moved.v1
              data:
                type: object
                properties:
                  domain:
                    description: The new domain. Absent for the URL with the slug.
                    type: string
                  previousDomain:
                    description: The old one. Absent for the URL with the slug.
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.issuer.moved.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              domain: id.example.com
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.role.created.v1:
      name: grantlog.role.created.v1
      summary: A role was created.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.role.created.v1
              data:
                type: object
                properties:
                  roleId:
                    type: string
                    description: The role, by its id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - roleId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.role.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              roleId: c2FvN7qLs0XhR5wb
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.role.updated.v1:
      name: grantlog.role.updated.v1
      summary: A role changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.role.updated.v1
              data:
                type: object
                properties:
                  roleId:
                    type: string
                    description: The role, by its id.
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                  removedScopes:
                    type: array
                    items:
                      type: string
                    description: The scopes that it lost, for one API or for all.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - roleId
                  - changed
                  - removedScopes
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.role.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              roleId: c2FvN7qLs0XhR5wb
              changed:
                - name
              removedScopes: []
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.role.deleted.v1:
      name: grantlog.role.deleted.v1
      summary: A role was deleted. Its users and groups lost it.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.role.deleted.v1
              data:
                type: object
                properties:
                  roleId:
                    type: string
                    description: The role, by its id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - roleId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.role.deleted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              roleId: c2FvN7qLs0XhR5wb
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.role.assigned.v1:
      name: grantlog.role.assigned.v1
      summary: A user was given roles directly.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.role.assigned.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  source:
                    type: string
                    description: 'What gave it: manual or import. Later releases may add others.'
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  roleIds:
                    type: array
                    items:
                      type: string
                    description: The roles, by their ids.
                required:
                  - userId
                  - source
                  - roleIds
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.role.assigned.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              source: manual
              userVersion: 1
              roleIds:
                - c2FvN7qLs0XhR5wb
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.role.unassigned.v1:
      name: grantlog.role.unassigned.v1
      summary: Direct roles were taken from a user.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.role.unassigned.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  source:
                    description: Set if only what this source gave was taken away.
                    type: string
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  roleIds:
                    type: array
                    items:
                      type: string
                    description: The roles, by their ids.
                required:
                  - userId
                  - userVersion
                  - roleIds
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.role.unassigned.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              source: manual
              userVersion: 1
              roleIds:
                - c2FvN7qLs0XhR5wb
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.group.created.v1:
      name: grantlog.group.created.v1
      summary: A group was created.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.group.created.v1
              data:
                type: object
                properties:
                  groupId:
                    type: string
                    description: The group, by its id.
                  roleIds:
                    type: array
                    items:
                      type: string
                    description: The roles, by their ids.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - groupId
                  - roleIds
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.group.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              groupId: y6HkD3tAm8UeZ1pj
              roleIds:
                - c2FvN7qLs0XhR5wb
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.group.updated.v1:
      name: grantlog.group.updated.v1
      summary: A group changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.group.updated.v1
              data:
                type: object
                properties:
                  groupId:
                    type: string
                    description: The group, by its id.
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                  addedRoleIds:
                    type: array
                    items:
                      type: string
                    description: The roles that it gained.
                  removedRoleIds:
                    type: array
                    items:
                      type: string
                    description: The roles that it lost.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - groupId
                  - changed
                  - addedRoleIds
                  - removedRoleIds
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.group.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              groupId: y6HkD3tAm8UeZ1pj
              changed:
                - name
              addedRoleIds:
                - c2FvN7qLs0XhR5wb
              removedRoleIds: []
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.group.deleted.v1:
      name: grantlog.group.deleted.v1
      summary: A group was deleted, with its memberships.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.group.deleted.v1
              data:
                type: object
                properties:
                  groupId:
                    type: string
                    description: The group, by its id.
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - groupId
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.group.deleted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              groupId: y6HkD3tAm8UeZ1pj
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.membership.added.v1:
      name: grantlog.membership.added.v1
      summary: A user was added to groups.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.membership.added.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  source:
                    type: string
                    description: 'What gave it: manual or import. Later releases may add others.'
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  groupIds:
                    type: array
                    items:
                      type: string
                    description: The groups, by their ids.
                required:
                  - userId
                  - source
                  - groupIds
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.membership.added.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              source: manual
              userVersion: 1
              groupIds:
                - y6HkD3tAm8UeZ1pj
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.membership.removed.v1:
      name: grantlog.membership.removed.v1
      summary: A user was removed from groups.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.membership.removed.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  source:
                    description: Set if only what this source gave was taken away.
                    type: string
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  groupIds:
                    type: array
                    items:
                      type: string
                    description: The groups, by their ids.
                required:
                  - userId
                  - userVersion
                  - groupIds
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.membership.removed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              source: manual
              userVersion: 1
              groupIds:
                - y6HkD3tAm8UeZ1pj
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.factor.added.v1:
      name: grantlog.factor.added.v1
      summary: A user added an authenticator app or a passkey.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.factor.added.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  factorId:
                    type: string
                    description: The authenticator app or passkey, by its id.
                  kind:
                    type: string
                    description: One of totp and passkey. Later releases may add others.
                required:
                  - userId
                  - userVersion
                  - factorId
                  - kind
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.factor.added.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              factorId: f4QsN1xKd7BwH9ua
              kind: totp
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.factor.removed.v1:
      name: grantlog.factor.removed.v1
      summary: A factor was removed or replaced. The recovery codes go with the last
        one.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.factor.removed.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  factorId:
                    type: string
                    description: The authenticator app or passkey, by its id.
                  kind:
                    type: string
                    description: One of totp and passkey. Later releases may add others.
                required:
                  - userId
                  - userVersion
                  - factorId
                  - kind
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.factor.removed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              factorId: f4QsN1xKd7BwH9ua
              kind: totp
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.factor.renamed.v1:
      name: grantlog.factor.renamed.v1
      summary: A passkey was given another name.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.factor.renamed.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  factorId:
                    type: string
                    description: The authenticator app or passkey, by its id.
                required:
                  - userId
                  - factorId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.factor.renamed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              factorId: f4QsN1xKd7BwH9ua
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.factor.reset.v1:
      name: grantlog.factor.reset.v1
      summary: An admin removed all of a user's factors.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.factor.reset.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                required:
                  - userId
                  - userVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.factor.reset.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.factor.failed.v1:
      name: grantlog.factor.failed.v1
      summary: A code or a passkey was refused.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.factor.failed.v1
              data:
                type: object
                properties:
                  userId:
                    description: Absent for a passkey that nobody has.
                    type: string
                  clientId:
                    type: string
                    description: The OAuth client_id.
                  kind:
                    type: string
                    description: One of totp, recovery_code and passkey.
                  reason:
                    type: string
                    description: Such as wrong_code, used_code or throttled.
                required:
                  - kind
                  - reason
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.factor.failed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              clientId: Hq2mXcT7vLp0aRw4
              kind: totp
              reason: wrong_code
              actor:
                type: anonymous
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.recoverycodes.created.v1:
      name: grantlog.recoverycodes.created.v1
      summary: A user got recovery codes, in place of any others.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.recoverycodes.created.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                required:
                  - userId
                  - userVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.recoverycodes.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.recoverycodes.used.v1:
      name: grantlog.recoverycodes.used.v1
      summary: A user signed in with a recovery code.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.recoverycodes.used.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  userVersion:
                    type: integer
                    description: The user's version after the change.
                  recoveryCodeId:
                    type: string
                    description: The code, by an id that says nothing of it.
                  remaining:
                    type: integer
                    description: How many unused codes the user has left.
                required:
                  - userId
                  - userVersion
                  - recoveryCodeId
                  - remaining
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.recoverycodes.used.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              userVersion: 1
              recoveryCodeId: j2LcV6pYe0RmT8gz
              remaining: 9
              actor:
                type: user
                id: n8Yk3sBfD1uZe6Gj
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.admin.assigned.v1:
      name: grantlog.admin.assigned.v1
      summary: A user was given a role in the console.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.admin.assigned.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  role:
                    type: string
                    description: 'The role in the console: admin, read_only or audit_only.'
                  previousRole:
                    description: The role that it replaced, if any.
                    type: string
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - userId
                  - role
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.admin.assigned.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              role: admin
              previousRole: read_only
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.admin.removed.v1:
      name: grantlog.admin.removed.v1
      summary: A user lost their role in the console.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.admin.removed.v1
              data:
                type: object
                properties:
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  role:
                    type: string
                    description: 'The role in the console: admin, read_only or audit_only.'
                  configVersion:
                    type: integer
                    description: The tenant's configuration version after the change.
                required:
                  - userId
                  - role
                  - configVersion
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.admin.removed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              role: admin
              configVersion: 7
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.console.opened.v1:
      name: grantlog.console.opened.v1
      summary: Someone signed in to the console.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.console.opened.v1
              data:
                type: object
                properties:
                  userId:
                    description: Set for a named admin, and not for an API key.
                    type: string
                  role:
                    type: string
                    description: 'The role in the console: admin, read_only or audit_only.'
                required:
                  - role
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.console.opened.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              role: admin
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.console.closed.v1:
      name: grantlog.console.closed.v1
      summary: Someone signed out of the console.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.console.closed.v1
              data:
                type: object
                properties:
                  userId:
                    description: Set for a named admin, and not for an API key.
                    type: string
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.console.closed.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              userId: n8Yk3sBfD1uZe6Gj
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.link.requested.v1:
      name: grantlog.link.requested.v1
      summary: Someone asked for a link to an e-mail address.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.link.requested.v1
              data:
                type: object
                properties:
                  linkId:
                    type: string
                    description: Names the link and its code. It is no part of either.
                  purpose:
                    type: string
                    description: One of signUp, invitation, verifyEmail, resetPassword and
                      confirmNewEmail.
                  outcome:
                    type: string
                    description: 'mailed, copied by an admin, or withheld: the e-mail address was
                      unknown or taken.'
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  invitationId:
                    type: string
                    description: The invitation, by its id.
                required:
                  - linkId
                  - purpose
                  - outcome
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.link.requested.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              linkId: linkId
              purpose: purpose
              outcome: outcome
              userId: n8Yk3sBfD1uZe6Gj
              invitationId: invitationId
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.link.used.v1:
      name: grantlog.link.used.v1
      summary: A link or its code was used.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.link.used.v1
              data:
                type: object
                properties:
                  linkId:
                    type: string
                    description: Names the link and its code. It is no part of either.
                  purpose:
                    type: string
                    description: One of signUp, invitation, verifyEmail, resetPassword and
                      confirmNewEmail.
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                  typed:
                    type: boolean
                    description: Whether it was the code.
                required:
                  - linkId
                  - purpose
                  - userId
                  - typed
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.link.used.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              linkId: linkId
              purpose: purpose
              userId: n8Yk3sBfD1uZe6Gj
              typed: false
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.invitation.created.v1:
      name: grantlog.invitation.created.v1
      summary: Someone was invited.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.invitation.created.v1
              data:
                type: object
                properties:
                  invitationId:
                    type: string
                    description: The invitation, by its id.
                  groupIds:
                    type: array
                    items:
                      type: string
                    description: The groups that they will join.
                  roleIds:
                    type: array
                    items:
                      type: string
                    description: The roles that they will get.
                required:
                  - invitationId
                  - groupIds
                  - roleIds
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.invitation.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              invitationId: invitationId
              groupIds:
                - y6HkD3tAm8UeZ1pj
              roleIds:
                - c2FvN7qLs0XhR5wb
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.invitation.revoked.v1:
      name: grantlog.invitation.revoked.v1
      summary: An invitation was revoked.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.invitation.revoked.v1
              data:
                type: object
                properties:
                  invitationId:
                    type: string
                    description: The invitation, by its id.
                required:
                  - invitationId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.invitation.revoked.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              invitationId: invitationId
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.invitation.accepted.v1:
      name: grantlog.invitation.accepted.v1
      summary: An invitation became a user.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.invitation.accepted.v1
              data:
                type: object
                properties:
                  invitationId:
                    type: string
                    description: The invitation, by its id.
                  userId:
                    type: string
                    description: The user, as in the sub claim.
                required:
                  - invitationId
                  - userId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.invitation.accepted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              invitationId: invitationId
              userId: n8Yk3sBfD1uZe6Gj
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.mail.tested.v1:
      name: grantlog.mail.tested.v1
      summary: A test message was queued.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.mail.tested.v1
              data:
                type: object
                properties:
                  messageId:
                    type: string
                    description: The message, as in the list of mail.
                required:
                  - messageId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.mail.tested.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              messageId: m7KdT2wRb9XcN4qa
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.mail.retried.v1:
      name: grantlog.mail.retried.v1
      summary: A waiting message was made due at once.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.mail.retried.v1
              data:
                type: object
                properties:
                  messageId:
                    type: string
                    description: The message, as in the list of mail.
                required:
                  - messageId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.mail.retried.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              messageId: m7KdT2wRb9XcN4qa
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.webhook.created.v1:
      name: grantlog.webhook.created.v1
      summary: A webhook was created.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.webhook.created.v1
              data:
                type: object
                properties:
                  webhookId:
                    type: string
                    description: The id of the webhook.
                required:
                  - webhookId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.webhook.created.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              webhookId: w5AiG1qNt8YbC4re
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.webhook.updated.v1:
      name: grantlog.webhook.updated.v1
      summary: A webhook changed.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.webhook.updated.v1
              data:
                type: object
                properties:
                  webhookId:
                    type: string
                    description: The id of the webhook.
                  changed:
                    type: array
                    items:
                      type: string
                    description: The names of the fields that changed.
                required:
                  - webhookId
                  - changed
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.webhook.updated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              webhookId: w5AiG1qNt8YbC4re
              changed:
                - name
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.webhook.rotated.v1:
      name: grantlog.webhook.rotated.v1
      summary: A webhook's secret was replaced.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.webhook.rotated.v1
              data:
                type: object
                properties:
                  webhookId:
                    type: string
                    description: The id of the webhook.
                  overlapSeconds:
                    type: integer
                    description: How long the secret before it still signs.
                required:
                  - webhookId
                  - overlapSeconds
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.webhook.rotated.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              webhookId: w5AiG1qNt8YbC4re
              overlapSeconds: 3600
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.webhook.tested.v1:
      name: grantlog.webhook.tested.v1
      summary: A test of a webhook was asked for.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.webhook.tested.v1
              data:
                type: object
                properties:
                  webhookId:
                    type: string
                    description: The id of the webhook.
                  deliveryId:
                    type: string
                    description: The delivery that takes this event to that webhook.
                required:
                  - webhookId
                  - deliveryId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.webhook.tested.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              webhookId: w5AiG1qNt8YbC4re
              deliveryId: x1QeF8jVs3KoL6ny
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.webhook.deleted.v1:
      name: grantlog.webhook.deleted.v1
      summary: A webhook was deleted.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.webhook.deleted.v1
              data:
                type: object
                properties:
                  webhookId:
                    type: string
                    description: The id of the webhook.
                required:
                  - webhookId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.webhook.deleted.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              webhookId: w5AiG1qNt8YbC4re
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0
    grantlog.delivery.requeued.v1:
      name: grantlog.delivery.requeued.v1
      summary: A delivery was queued once more.
      payload:
        allOf:
          - $ref: '#/components/schemas/envelope'
          - type: object
            properties:
              type:
                type: string
                const: grantlog.delivery.requeued.v1
              data:
                type: object
                properties:
                  deliveryId:
                    type: string
                    description: The delivery, as in the delivery log.
                required:
                  - deliveryId
            required:
              - type
              - data
      examples:
        - payload:
            specversion: '1.0'
            id: e2RcU6hYb0OvI9tg
            source: /tenants/aZ4fP9dLw2XsK7qm
            type: grantlog.delivery.requeued.v1
            time: 2030-01-31T09:00:00.000Z
            tenantid: aZ4fP9dLw2XsK7qm
            data:
              deliveryId: x1QeF8jVs3KoL6ny
              actor:
                type: apiKey
                id: b6TzR2eHm9WcY4kd
              requestId: req-7f3a
              address: 203.0.113.7
              userAgent: curl/8.5.0

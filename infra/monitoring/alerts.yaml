# They assume one Grantlog for each Prometheus. docs/guides/monitoring.md says what to do about each.
groups:
  - name: grantlog
    rules:
      - alert: GrantlogTokenStateNotReady
        expr: max(grantlog_projection_ready) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Token state is not ready, so the OAuth endpoints answer 503.

      - alert: GrantlogProjectionMissing
        expr: absent(grantlog_projection_lag_records)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No projection reports its lag. Token state would not recover from a loss of Redis.

      - alert: GrantlogProjectionStopped
        expr: sum(grantlog_projection_stopped_partitions) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The projection has stopped at a record that it cannot apply.

      - alert: GrantlogConsumerStalled
        expr: max by (consumer) (grantlog_consumer_stalled_seconds) > 120
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.consumer }} makes no progress while records wait.'

      - alert: GrantlogLogGap
        expr: time() - max by (topic) (grantlog_log_gap_timestamp_seconds) < 3600
        labels: { severity: critical }
        annotations:
          summary: The {{ $labels.topic }} topic has lost records that were still needed.

      - alert: GrantlogProjectionLag
        expr: max(grantlog_projection_lag_records) > 100000
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The projection is {{ $value }} records behind the log.

      - alert: GrantlogServerErrors
        expr: |
          sum by (route) (rate(grantlog_http_request_duration_seconds_count{status=~"5..", route!="/readyz"}[5m]))
            / sum by (route) (rate(grantlog_http_request_duration_seconds_count[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: More than 2% of requests to {{ $labels.route }} fail.

      - alert: GrantlogSlow
        expr: |
          histogram_quantile(0.99, sum by (route, le) (
            rate(grantlog_http_request_duration_seconds_bucket{route=~".*/(token|introspect)"}[5m])
          )) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: More than 1% of requests to {{ $labels.route }} take over half a second.

      - alert: GrantlogOverloaded
        expr: rate(grantlog_http_overload_refusals_total[5m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} is refusing requests.'

      - alert: GrantlogOutboxStuck
        expr: max(min_over_time(grantlog_outbox_depth[5m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Changes to tenants are not reaching the log.

      - alert: GrantlogAuditLag
        expr: max(grantlog_audit_lag_records) > 100000
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The audit index is {{ $value }} records behind the log.

      - alert: GrantlogWebhookBacklog
        expr: max(grantlog_webhook_backlog) > 10000
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value }} webhook deliveries are waiting.'

      - alert: GrantlogMailStuck
        expr: >-
          max(grantlog_mail_failing{route="operator"}) > 0
          unless sum(increase(grantlog_mail_attempts_total{route="operator",status="sent"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} messages wait for the operator's mail server."

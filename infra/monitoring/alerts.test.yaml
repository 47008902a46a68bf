rule_files: [alerts.yaml]
tests:
  - name: an outage at one route pages, and a replica that is not ready does not
    interval: 1m
    input_series:
      - series: grantlog_http_request_duration_seconds_count{route="/t/:slug/token",status="200"}
        values: 0+900x20
      - series: grantlog_http_request_duration_seconds_count{route="/t/:slug/token",status="503"}
        values: 0+100x20
      - series: grantlog_http_request_duration_seconds_count{route="/readyz",status="503"}
        values: 0+10x20
    alert_rule_test:
      - eval_time: 15m
        alertname: GrantlogServerErrors
        exp_alerts:
          - exp_labels: { severity: critical, route: '/t/:slug/token' }
            exp_annotations:
              summary: More than 2% of requests to /t/:slug/token fail.

  - name: an outbox that empties now and then is not stuck
    interval: 1m
    input_series:
      - series: grantlog_outbox_depth
        values: 3 0 2 5 0 1 4 0 2 2 0 1+1x15
    alert_rule_test:
      - eval_time: 12m
        alertname: GrantlogOutboxStuck
        exp_alerts: []
      - eval_time: 25m
        alertname: GrantlogOutboxStuck
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Changes to tenants are not reaching the log.

  - name: a consumer that stands still pages, and one that pauses for a takeover does not
    interval: 1m
    input_series:
      - series: grantlog_consumer_stalled_seconds{consumer="audit_index",instance="a"}
        values: 0+60x10
      - series: grantlog_consumer_stalled_seconds{consumer="audit_index",instance="b"}
        values: 0+60x10
      - series: grantlog_consumer_stalled_seconds{consumer="token_state",instance="a"}
        values: 0 20 0 0 20 20 0 0 0 0 0
    alert_rule_test:
      - eval_time: 2m
        alertname: GrantlogConsumerStalled
        exp_alerts: []
      - eval_time: 5m
        alertname: GrantlogConsumerStalled
        exp_alerts:
          - exp_labels: { severity: critical, consumer: audit_index }
            exp_annotations:
              summary: audit_index makes no progress while records wait.

  - name: a gap in the log pages for an hour
    interval: 1m
    input_series:
      - series: grantlog_log_gap_timestamp_seconds{topic="grants"}
        values: _x5 300+0x90
    alert_rule_test:
      - eval_time: 6m
        alertname: GrantlogLogGap
        exp_alerts:
          - exp_labels: { severity: critical, topic: grants }
            exp_annotations:
              summary: The grants topic has lost records that were still needed.
      - eval_time: 70m
        alertname: GrantlogLogGap
        exp_alerts: []

  - name: mail is stuck once the operator's server takes nothing
    interval: 1m
    input_series:
      - series: grantlog_mail_failing{route="operator"}
        values: 3+0x60
      - series: grantlog_mail_attempts_total{route="operator",status="sent"}
        values: 0+1x20 20+0x39
    alert_rule_test:
      - eval_time: 20m
        alertname: GrantlogMailStuck
        exp_alerts: []
      - eval_time: 40m
        alertname: GrantlogMailStuck
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: "3 messages wait for the operator's mail server."

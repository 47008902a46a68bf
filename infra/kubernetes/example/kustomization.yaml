# Copy this folder and change its values. docs/guides/cluster.md shows how to make the two Secrets.
namespace: grantlog
resources:
  - ../base
  - ingress.yaml
images:
  - name: grantlog
    newName: registry.example.com/grantlog
    newTag: 0.1.0
configMapGenerator:
  - name: grantlog
    behavior: merge
    literals:
      - GRANTLOG_PUBLIC_URL=https://id.example.com
      - GRANTLOG_KAFKA_BROKERS=kafka-0.kafka:9092,kafka-1.kafka:9092,kafka-2.kafka:9092
      # For mail, put GRANTLOG_SMTP_URL and GRANTLOG_MAIL_FROM in the Secret: docs/guides/mail.md.
      # The pod network, in which the ingress controller and the gateway run.
      - GRANTLOG_TRUSTED_PROXIES=10.244.0.0/16

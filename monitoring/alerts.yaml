# Prometheus alert rules. docs/guides/operations.md says what to do about each.
groups:
  - name: hasten
    rules:
      - alert: HastenDown
        expr: >-
          absent(hasten_events_total)
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "No controller is being scraped, so orders are probably not reviewed."}
      - alert: HastenStalled
        expr: >-
          hasten_stalled_seconds > 60
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The {{ $labels.part }} on {{ $labels.instance }} makes no progress."}
      - alert: HastenBehind
        expr: >-
          sum(hasten_consumer_lag) > 10000
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Events arrive faster than they are processed."}
      - alert: HastenSlow
        expr: >-
          histogram_quantile(0.99, sum by (le) (rate(hasten_decision_delay_seconds_bucket[5m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Decisions come over five seconds after their events."}
      - alert: HastenRejecting
        expr: >-
          sum by (reason) (increase(hasten_rejections_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Events are rejected as {{ $labels.reason }}."}
      - alert: HastenMqttAway
        expr: >-
          hasten_mqtt_connected == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The controller is not subscribed to the MQTT broker."}
      - alert: HastenDeliveryStuck
        expr: >-
          sum by (endpoint) (hasten_delivery_backlog) > 0
          and sum by (endpoint) (increase(hasten_deliveries_total{result="delivered"}[10m])) == 0
          and max by (endpoint) (hasten_delivery_held) == 0
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "The webhook {{ $labels.endpoint }} takes nothing."}
      - alert: HastenDeliveryHeld
        expr: >-
          max by (endpoint) (hasten_delivery_held) == 1
        for: 4h
        labels: {severity: warning}
        annotations: {summary: "The webhook {{ $labels.endpoint }} is still held."}
      - alert: HastenUndelivered
        expr: >-
          sum by (endpoint) (increase(hasten_deliveries_total{result="dead"}[15m])) > 0
        labels: {severity: critical}
        annotations: {summary: "Decisions for {{ $labels.endpoint }} were given up."}

# Run with: promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: the only controller stops answering
    interval: 1m
    input_series:
      - {series: 'hasten_events_total', values: '1 2 3 stale'}
    alert_rule_test:
      - {eval_time: 2m, alertname: HastenDown, exp_alerts: []}
      - eval_time: 6m
        alertname: HastenDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No controller is being scraped, so orders are probably not reviewed."}

  - name: one instance waits with a single record, while another is idle
    interval: 1m
    input_series:
      - {series: 'hasten_stalled_seconds{instance="a",part="controller"}', values: '1 1 40 100 160 220 1'}
      - {series: 'hasten_stalled_seconds{instance="b",part="controller"}', values: '1+0x6'}
      - {series: 'hasten_consumer_lag{instance="a"}', values: '0 0 1 1 1 1 0'}
    alert_rule_test:
      - {eval_time: 2m, alertname: HastenStalled, exp_alerts: []}
      - eval_time: 4m
        alertname: HastenStalled
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, part: controller}
            exp_annotations: {summary: "The controller on a makes no progress."}
      - {eval_time: 5m, alertname: HastenBehind, exp_alerts: []}
      - {eval_time: 6m, alertname: HastenStalled, exp_alerts: []}

  - name: two instances fall behind
    interval: 1m
    input_series:
      - {series: 'hasten_consumer_lag{instance="a"}', values: '6000+0x15'}
      - {series: 'hasten_consumer_lag{instance="b"}', values: '6000+0x15'}
    alert_rule_test:
      - {eval_time: 5m, alertname: HastenBehind, exp_alerts: []}
      - eval_time: 11m
        alertname: HastenBehind
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Events arrive faster than they are processed."}

  - name: after a quarter of an hour, decisions take ten seconds
    interval: 1m
    input_series:
      - {series: 'hasten_decision_delay_seconds_bucket{le="2.5"}', values: '0+10x15 150+0x20'}
      - {series: 'hasten_decision_delay_seconds_bucket{le="10.0"}', values: '0+10x36'}
      - {series: 'hasten_decision_delay_seconds_bucket{le="+Inf"}', values: '0+10x36'}
    alert_rule_test:
      - {eval_time: 15m, alertname: HastenSlow, exp_alerts: []}
      - eval_time: 30m
        alertname: HastenSlow
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Decisions come over five seconds after their events."}

  - name: one event is rejected
    interval: 1m
    input_series:
      - {series: 'hasten_rejections_total{reason="invalid"}', values: '0 0 1+0x30'}
    alert_rule_test:
      - {eval_time: 1m, alertname: HastenRejecting, exp_alerts: []}
      - eval_time: 3m
        alertname: HastenRejecting
        exp_alerts:
          - exp_labels: {severity: warning, reason: invalid}
            exp_annotations: {summary: "Events are rejected as invalid."}
      - {eval_time: 20m, alertname: HastenRejecting, exp_alerts: []}

  - name: MQTT drops for a minute, and then for good
    interval: 1m
    input_series:
      - {series: 'hasten_mqtt_connected', values: '1 0 1 0+0x10'}
    alert_rule_test:
      - {eval_time: 6m, alertname: HastenMqttAway, exp_alerts: []}
      - eval_time: 9m
        alertname: HastenMqttAway
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The controller is not subscribed to the MQTT broker."}

  - name: one webhook takes nothing, one is held, and one is busy
    interval: 1m
    input_series:
      - {series: 'hasten_delivery_backlog{endpoint="erp"}', values: '5+0x250'}
      - {series: 'hasten_delivery_backlog{endpoint="held"}', values: '5+0x250'}
      - {series: 'hasten_delivery_backlog{endpoint="busy"}', values: '5+0x250'}
      - {series: 'hasten_deliveries_total{endpoint="erp",result="delivered"}', values: '7+0x250'}
      - {series: 'hasten_deliveries_total{endpoint="held",result="delivered"}', values: '7+0x250'}
      - {series: 'hasten_deliveries_total{endpoint="busy",result="delivered"}', values: '0+1x250'}
      - {series: 'hasten_delivery_held{endpoint="erp"}', values: '0+0x250'}
      - {series: 'hasten_delivery_held{endpoint="held"}', values: '1+0x250'}
      - {series: 'hasten_delivery_held{endpoint="busy"}', values: '0+0x250'}
    alert_rule_test:
      - eval_time: 15m
        alertname: HastenDeliveryStuck
        exp_alerts:
          - exp_labels: {severity: critical, endpoint: erp}
            exp_annotations: {summary: "The webhook erp takes nothing."}
      - {eval_time: 3h, alertname: HastenDeliveryHeld, exp_alerts: []}
      - eval_time: 245m
        alertname: HastenDeliveryHeld
        exp_alerts:
          - exp_labels: {severity: warning, endpoint: held}
            exp_annotations: {summary: "The webhook held is still held."}

  - name: a decision is given up
    interval: 1m
    input_series:
      - {series: 'hasten_deliveries_total{endpoint="erp",result="dead"}', values: '0 0 1+0x5'}
    alert_rule_test:
      - {eval_time: 1m, alertname: HastenUndelivered, exp_alerts: []}
      - eval_time: 3m
        alertname: HastenUndelivered
        exp_alerts:
          - exp_labels: {severity: critical, endpoint: erp}
            exp_annotations: {summary: "Decisions for erp were given up."}

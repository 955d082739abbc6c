groups:
  - name: gmm
    rules:
      - alert: AttachesUnanswered
        expr: >
          sum by (link) (increase(gmm_procedures_total{procedure="attach",outcome="unanswered"}[10m]))
            > 0.2 * sum by (link) (increase(gmm_procedures_total{procedure="attach"}[10m]))
          and sum by (link) (increase(gmm_procedures_total{procedure="attach"}[10m])) >= 10
        annotations:
          summary: The SGSN leaves over a fifth of the attaches unanswered.
      - alert: ProbeSilent
        expr: time() - gmm_last_frame_received_timestamp_seconds > 300
        for: 1m
        annotations:
          summary: No frame has come for five minutes, so the other metrics say nothing.

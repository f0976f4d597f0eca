package dev.hasten.controller.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/** The settings of one Kafka client: Hasten's tuning, then the user's, then the few that Hasten depends on. */
final class ClientSettings {
    private final Map<String, Object> config;
    private final Map<String, String> given;

    private ClientSettings(Map<String, ?> tuning, Map<String, String> given) {
        this.given = given;
        config = new HashMap<>(tuning);
        config.putAll(given);
    }

    /**
     * Merges the three sets of settings.
     *
     * @param role a prefix such as {@code producer.}. As in Kafka Streams, the user's settings with this prefix
     *     override those without.
     */
    static Map<String, Object> merge(
            String role, Map<String, ?> tuning, Map<String, String> user, Map<String, ?> fixed) {
        Map<String, String> given = new HashMap<>(user);
        user.forEach((name, value) -> {
            if (name.startsWith(role)) {
                given.put(name.substring(role.length()), value);
            }
        });
        ClientSettings merged = new ClientSettings(tuning, given);
        merged.keepBelow(
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                merged.millis(ProducerConfig.LINGER_MS_CONFIG).orElse(0));
        merged.keepBelow(
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, 0);
        merged.keepBelow(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 1);
        merged.config.putAll(fixed);
        return merged.config;
    }

    /**
     * Keeps an inner timeout below the outer one, since Kafka refuses it otherwise. The one that the user did not set
     * is changed.
     */
    private void keepBelow(String inner, String outer, long margin) {
        OptionalLong shorter = millis(inner);
        OptionalLong longer = millis(outer);
        if (shorter.isEmpty() || longer.isEmpty() || shorter.getAsLong() + margin <= longer.getAsLong()) {
            return;
        }
        if (!given.containsKey(outer)) {
            config.put(outer, (int) Math.min(Integer.MAX_VALUE, 2 * shorter.getAsLong() + margin));
        } else if (!given.containsKey(inner)) {
            config.put(inner, (int) Math.max(1, (longer.getAsLong() - margin) / 2));
        }
    }

    /** A setting in milliseconds. Empty if it is missing, or if it is no number, which Kafka will then report. */
    private OptionalLong millis(String name) {
        String text = String.valueOf(config.get(name)).strip();
        return text.matches("\\d{1,18}") ? OptionalLong.of(Long.parseLong(text)) : OptionalLong.empty();
    }
}

package dev.hasten.ingest.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pallets and containers that an EPCIS event is about, under the numbers that stand on them. */
final class LogisticUnits {
    private static final Pattern SSCC_URN = Pattern.compile("urn:epc:id:sscc:(\\d{6,12})\\.(\\d)(\\d{4,10})");
    private static final Pattern SSCC_LINK = Pattern.compile("https?://[^?#]*/00/(\\d{18})([?#].*)?");
    private static final String CONTAINER = "urn:epc:id:bic:";
    private static final int SSCC_DIGITS = 17;

    private LogisticUnits() {}

    static List<String> of(JsonNode event) {
        return Stream.of(
                        Stream.of(event.path("parentID")),
                        event.path("epcList").valueStream(),
                        event.path("childEPCs").valueStream())
                .flatMap(ids -> ids)
                .flatMap(id -> number(id.asText("").strip()).stream())
                .distinct()
                .sorted()
                .toList();
    }

    private static Optional<String> number(String id) {
        Matcher urn = SSCC_URN.matcher(id);
        if (urn.matches()) {
            // The URN moves the extension digit behind the company's prefix, and leaves the check digit out.
            String digits = urn.group(2) + urn.group(1) + urn.group(3);
            return digits.length() == SSCC_DIGITS ? Optional.of(digits + checkDigit(digits)) : Optional.of(id);
        }
        Matcher link = SSCC_LINK.matcher(id);
        if (link.matches()) {
            return Optional.of(link.group(1));
        }
        return id.startsWith(CONTAINER) ? Optional.of(id.substring(CONTAINER.length())) : Optional.empty();
    }

    private static int checkDigit(String digits) {
        int sum = 0;
        for (int place = 0; place < digits.length(); place++) {
            sum += (digits.charAt(place) - '0') * (place % 2 == 0 ? 3 : 1);
        }
        return Math.floorMod(-sum, 10);
    }
}

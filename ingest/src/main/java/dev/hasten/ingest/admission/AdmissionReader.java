package dev.hasten.ingest.admission;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.admission.AdmissionModel;
import java.util.List;

/** Reads a model of the {@code admission} kind. */
public final class AdmissionReader {
    private static final double RULED_OUT = Double.POSITIVE_INFINITY;

    private AdmissionReader() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("families", "maxOrders", "overtimeCost");
        Timing timing = common.timing();
        List<AdmissionModel.Family> families = CommonFields.distinct(
                        root.required("families"), "family", List.of("id", "planBefore", "planAfter", "types"))
                .values()
                .stream()
                .map(AdmissionReader::family)
                .toList();
        Item most = root.required("maxOrders");
        return most.make(() -> new AdmissionModel(
                common.name(), timing, most.count(), root.amount("overtimeCost", RULED_OUT), families));
    }

    private static AdmissionModel.Family family(Item family) {
        List<AdmissionModel.Type> types = CommonFields.distinct(
                        family.required("types"),
                        "type",
                        List.of("id", "arrivalRate", "mean", "holding", "payoff", "speedup"))
                .values()
                .stream()
                .map(type -> type.make(() -> new AdmissionModel.Type(
                        type.required("id").text(),
                        type.required("arrivalRate").amount(),
                        type.required("mean").amount(),
                        type.amount("holding", 0),
                        type.amount("payoff", 0),
                        type.optional("speedup").map(Item::share).orElse(0.0))))
                .toList();
        return new AdmissionModel.Family(
                family.required("id").text(),
                family.amount("planBefore", RULED_OUT),
                family.amount("planAfter", RULED_OUT),
                types);
    }
}

package dev.hasten.ingest.npv;

import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import dev.hasten.solver.npv.NpvModel;
import java.util.List;

/** Reads a model of the {@code npv} kind. */
public final class NpvReader {
    private NpvReader() {}

    /** The model, or a {@link dev.hasten.ingest.BadFileException} that names the line. */
    public static Model read(CommonFields common) {
        Item root = common.root("activities", "payoff", "discount", "abandon");
        Timing timing = common.timing();
        NpvModel.Terms terms = new NpvModel.Terms(
                root.required("payoff").amount(),
                root.required("discount").share(),
                root.optional("abandon").map(Item::flag).orElse(true));
        List<NpvModel.Activity> tasks = common.activities("mean", "cash", "cashRate", "wait").stream()
                .map(NpvReader::task)
                .toList();
        return common.build(root, () -> new NpvModel(common.name(), timing, terms, tasks));
    }

    private static NpvModel.Activity task(Item item) {
        String id = item.required("id").text();
        boolean waits = CommonFields.isWait(item);
        return item.make(() -> new NpvModel.Activity(
                id,
                CommonFields.title(item),
                CommonFields.after(item),
                item.required(waits ? "wait" : "mean").amount(),
                item.optional("cash").map(Item::signed).orElse(0.0),
                item.optional("cashRate").map(Item::signed).orElse(0.0),
                waits));
    }
}

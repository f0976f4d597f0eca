package dev.hasten.analysis.portfolio;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.PoolView;
import dev.hasten.controller.tracking.Member;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows a shop: the load on each resource, and the queue at each. */
public final class PortfolioView extends PoolView {
    private final PortfolioPolicy policy;
    private final PortfolioModel shop;

    public PortfolioView(PortfolioPolicy policy) {
        super(policy);
        this.policy = policy;
        shop = policy.model();
    }

    @Override
    public Findings findings(Findings.Wishes wishes) {
        return policy.isUnstable() ? UnstableFindings.of(policy) : super.findings(wishes);
    }

    @Override
    public void show(Case seen, Page page) {
        if (policy.isUnstable()) {
            page.warning(String.join(" ", policy.inWords()));
        }
        super.show(seen, page);
    }

    @Override
    protected Map<String, Integer> resources() {
        Map<String, Integer> units = new LinkedHashMap<>();
        shop.resources().forEach(resource -> units.put(resource.id(), resource.units()));
        return units;
    }

    @Override
    protected @Nullable String resource(Member order, String activity) {
        return shop.types().stream()
                .filter(type -> type.id().equals(order.type()) && type.network().indexOf(activity) >= 0)
                .map(type -> shop.resources()
                        .get(type.resource(type.network().indexOf(activity)))
                        .id())
                .findFirst()
                .orElse(null);
    }

    @Override
    public Page page(Findings findings) {
        List<Long> loads = IntStream.range(0, shop.resources().size())
                .mapToObj(resource -> Math.round(100 * shop.load(resource)))
                .toList();
        return super.page(findings)
                .heading("Load by resource")
                .chart(
                        "The load on each resource",
                        new Page.Chart(
                                "bar",
                                "Share of its time, if every order is taken, %",
                                "",
                                List.copyOf(resources().keySet()),
                                Map.of("Load", loads)));
    }
}

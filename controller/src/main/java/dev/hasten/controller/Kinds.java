package dev.hasten.controller;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.expedite.ExpediteFitter;
import dev.hasten.controller.expedite.ExpediteObserver;
import dev.hasten.controller.expedite.ExpeditePortrait;
import dev.hasten.controller.expedite.ExpediteWorld;
import dev.hasten.controller.history.Fitter;
import dev.hasten.controller.npv.NpvObserver;
import dev.hasten.controller.npv.NpvWorld;
import dev.hasten.controller.pool.AdmissionObserver;
import dev.hasten.controller.pool.AdmissionPortrait;
import dev.hasten.controller.pool.AdmissionWorld;
import dev.hasten.controller.pool.PortfolioObserver;
import dev.hasten.controller.pool.PortfolioPortrait;
import dev.hasten.controller.pool.PortfolioWorld;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.report.Portrait;
import dev.hasten.controller.reschedule.RescheduleObserver;
import dev.hasten.controller.reschedule.ReschedulePortrait;
import dev.hasten.controller.reschedule.RescheduleWorld;
import dev.hasten.controller.risk.RiskObserver;
import dev.hasten.controller.risk.RiskPortrait;
import dev.hasten.controller.risk.RiskWorld;
import dev.hasten.controller.ssp.SspObserver;
import dev.hasten.controller.ssp.SspPortrait;
import dev.hasten.controller.ssp.SspWorld;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.admission.AdmissionPolicy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;
import dev.hasten.solver.ssp.SspModel;
import dev.hasten.solver.ssp.SspPolicy;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The registry of kinds: what follows, simulates, shows and learns from the orders of each. */
public final class Kinds {
    private static final Map<String, Kind<?, ?>> ALL = Map.of(
            ExpediteModel.KIND,
            new Kind<>(
                    ExpediteModel.class,
                    ExpeditePolicy.class,
                    ExpediteObserver::new,
                    ExpediteWorld::new,
                    ExpediteFitter::new,
                    ExpeditePortrait::new),
            RescheduleModel.KIND,
            new Kind<>(
                    RescheduleModel.class,
                    ReschedulePolicy.class,
                    RescheduleObserver::new,
                    RescheduleWorld::new,
                    null,
                    ReschedulePortrait::new),
            NpvModel.KIND,
            new Kind<>(NpvModel.class, NpvPolicy.class, NpvObserver::new, NpvWorld::new, null, Portrait::new),
            SspModel.KIND,
            new Kind<>(SspModel.class, SspPolicy.class, SspObserver::new, SspWorld::new, null, SspPortrait::new),
            RiskModel.KIND,
            new Kind<>(RiskModel.class, RiskPolicy.class, RiskObserver::new, RiskWorld::new, null, RiskPortrait::new),
            PortfolioModel.KIND,
            new Kind<>(
                    PortfolioModel.class,
                    PortfolioPolicy.class,
                    PortfolioObserver::new,
                    PortfolioWorld::new,
                    null,
                    PortfolioPortrait::new),
            AdmissionModel.KIND,
            new Kind<>(
                    AdmissionModel.class,
                    AdmissionPolicy.class,
                    AdmissionObserver::new,
                    AdmissionWorld::new,
                    null,
                    AdmissionPortrait::new));

    private Kinds() {}

    private record Kind<M extends Model, P extends Policy>(
            Class<M> modelType,
            Class<P> type,
            Function<P, Observer> observer,
            BiFunction<P, World.Scenario, World> world,
            @Nullable BiFunction<M, Fitter.Shared, Fitter> fitter,
            Function<P, Portrait> portrait) {
        Portrait portraitOf(Policy policy) {
            return portrait.apply(type.cast(policy));
        }

        Observer observerOf(Policy policy) {
            return observer.apply(type.cast(policy));
        }

        World worldOf(Policy policy, World.Scenario scenario) {
            return world.apply(type.cast(policy), scenario);
        }

        Optional<Fitter> fitterOf(Model model, Fitter.Shared shared) {
            return Optional.ofNullable(fitter).map(known -> known.apply(modelType.cast(model), shared));
        }
    }

    /** A policy made ready for the engine. */
    public static NamedPolicy name(Policy policy) {
        return name(policy, PolicyFile.id(policy));
    }

    /** A policy made ready for the engine, under the id that it was published with. */
    public static NamedPolicy name(Policy policy, String id) {
        return new NamedPolicy(id, policy, of(policy.model()).observerOf(policy));
    }

    /** Simulated orders of a policy's model. */
    public static World world(Policy policy, World.Scenario scenario) {
        return of(policy.model()).worldOf(policy, scenario);
    }

    /** What estimates a model from history, if its kind can be. */
    public static Optional<Fitter> fitter(Model model, Fitter.Shared shared) {
        return of(model).fitterOf(model, shared);
    }

    /** How a policy and its orders are shown. */
    public static Portrait portrait(Policy policy) {
        return of(policy.model()).portraitOf(policy);
    }

    private static Kind<?, ?> of(Model model) {
        return requireNonNull(ALL.get(model.kind()));
    }
}

using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>A lambda that a later step will apply to the items.</summary>
/// <param name="Try">Calls it.</param>
/// <param name="Facts">What the compiler knows of it.</param>
/// <param name="IsLast">Whether the items end there, as far as can be told.</param>
internal readonly record struct Use<T>(Action<T> Try, LambdaFacts? Facts, bool IsLast = false);

/// <summary>
/// Produces the items of a <see cref="ResultQuery{T}"/>. Later steps pass down the lambdas they will apply, as <c>uses</c>,
/// so that a source of groups can try the pure ones on a stand-in and learn every aggregate before it reads a row.
/// </summary>
internal abstract class ResultSource<T>
{
    /// <summary>Whether the items are rows fetched from a server, which no step may silently work on here.</summary>
    public virtual bool IsDownload => false;

    public abstract IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses);

    /// <summary>
    /// Like <see cref="Run"/>, but an item may be valid only until the next one, unless it is passed to <see cref="Keep"/>.
    /// </summary>
    public virtual IEnumerable<T> Lend(RunSettings settings, IEnumerable<Use<T>> uses) => Run(settings, uses);

    public virtual T Keep(T lent) => lent;

    public virtual long Count(RunSettings settings) => Lend(settings, [new(_ => { }, KnownFacts.Data, IsLast: true)]).LongCount();

    /// <summary>A figure of all items, if the figures of their groups give it with no lambda called.</summary>
    public Chunk? TryTotal(RunSettings settings, Use<T> use, SieveStep.Total total)
    {
        var sieved = Sieved([total]);
        _ = total.IsTaken && sieved.Lend(settings, [use with { IsLast = true }]).Any();
        return total.Result;
    }

    public abstract string Explain(RunSettings settings, IEnumerable<Use<T>> uses);

    /// <summary>The items as rows that the plan can go on with, if they are.</summary>
    public virtual QueryItems<T>? Planned(RunSettings settings, IEnumerable<T> same) => null;

    /// <summary>The same source, which may leave out items that these steps, applied next, would drop.</summary>
    public virtual ResultSource<T> Sieved(SieveStep[] steps) => this;

    /// <summary>The rows that a lambda picks, if the items are groups and it uses no others.</summary>
    public virtual PickedRows<T>? Picked(Use<T> use) => null;

    /// <summary>The items whose distinct values these are, if they are.</summary>
    public virtual ResultSource<T>? BeforeDistinct => null;

    public virtual ResultSource<T> Skip(int count) => Then(FormattableString.Invariant($"Skip {count}"), items => items.Skip(count));

    public virtual ResultSource<T> Take(int count) => Then(FormattableString.Invariant($"Take {count}"), items => items.Take(count));

    public virtual ResultSource<T> Distinct() => Then("Distinct", Enumerable.Distinct);

    public virtual ResultSource<T> Where(Func<T, bool> condition, LambdaFacts? facts) => IsDownload
        ? throw Downloads.Refusal()
        : new Filtered(this, condition, new(item => condition(item), facts));

    public ResultSource<TResult> Select<TResult>(Func<T, TResult> selector, LambdaFacts? facts)
    {
        if ((this as RowSource<T>)?.TrySelect(selector, facts) is { } projected)
        {
            return projected;
        }

        bool givesData = facts?.Has(LambdaTraits.Pure | LambdaTraits.GivesData) == true;
        var use = new Use<T>(item => selector(item), facts, IsLast: givesData || facts is null);
        return Picked(use) is { } picked ? new RowSource<TResult>(picked.Query, picked.Select(selector), picked.Facts)
            : new Projected<TResult>(this, selector, use);
    }

    /// <summary>The same items, for an operator of LINQ to Objects that will apply a lambda to them.</summary>
    public ResultSource<T> Before(Use<T> use) => new Step(this, "Go on", items => items, use);

    private Step Then(string name, Func<IEnumerable<T>, IEnumerable<T>> apply) =>
        IsDownload ? throw Downloads.Refusal() : new Step(this, name, apply);

    private sealed class Step(ResultSource<T> input, string name, Func<IEnumerable<T>, IEnumerable<T>> apply, params Use<T>[] own)
        : ResultSource<T>
    {
        public override bool IsDownload => input.IsDownload;

        public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) => apply(input.Run(settings, [.. own, .. uses]));

        public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) =>
            $"{input.Explain(settings, [.. own, .. uses])}\n{name}, on the results";
    }

    private sealed class Projected<TResult>(ResultSource<T> input, Func<T, TResult> selector, Use<T> use, bool isSieved = false)
        : ResultSource<TResult>
    {
        public override bool IsDownload => input.IsDownload;

        public override ResultSource<TResult> Sieved(SieveStep[] steps) => isSieved || use.Facts is not { } facts
            ? this
            : Over(input.Sieved([new SieveStep.Project(facts), .. steps]), isSieved: true);

        // A sort before this step then knows how few items are wanted.
        public override ResultSource<TResult> Take(int count) => input is OrderedSource<T> ? Over(input.Take(count)) : base.Take(count);

        public override ResultSource<TResult> Skip(int count) => input is OrderedSource<T> ? Over(input.Skip(count)) : base.Skip(count);

        // Plain data cannot hold on to its item, so the items need no objects of their own.
        public override IEnumerable<TResult> Run(RunSettings settings, IEnumerable<Use<TResult>> uses) =>
            (use.Facts?.Has(LambdaTraits.Pure | LambdaTraits.GivesData) == true ? input.Lend(settings, [use]) : input.Run(settings, [use]))
                .Select(selector);

        public override string Explain(RunSettings settings, IEnumerable<Use<TResult>> uses) =>
            $"{input.Explain(settings, [use])}\nSelect, on the results";

        private ResultSource<T>.Projected<TResult> Over(ResultSource<T> other, bool isSieved = false) =>
            new(other, selector, use, isSieved);
    }

    private sealed class Filtered(ResultSource<T> input, Func<T, bool> condition, Use<T> use) : ResultSource<T>
    {
        public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) => Lend(settings, uses).Select(Keep);

        public override ResultSource<T> Sieved(SieveStep[] steps) =>
            use.Facts is { } facts ? new Filtered(input.Sieved([new SieveStep.Filter(facts), .. steps]), condition, use) : this;

        public override long Count(RunSettings settings) =>
            use.Facts is { } facts && input.TryTotal(settings, use, new(facts, test => new(AggregateKind.Count, Filter: test))) is { } total
                ? ((NumericChunk)total).GetInt64(0)
                : base.Count(settings);

        // A pure condition cannot hold on to its item.
        public override IEnumerable<T> Lend(RunSettings settings, IEnumerable<Use<T>> uses) => (use.Facts?.Has(LambdaTraits.Pure) == true
            ? input.Sieved([new SieveStep.Filter(use.Facts)]).Lend(settings, uses.Prepend(use))
            : input.Run(settings, uses.Prepend(use))).Where(condition);

        public override T Keep(T lent) => use.Facts?.Has(LambdaTraits.Pure) == true ? input.Keep(lent) : lent;

        public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) =>
            $"{input.Explain(settings, uses.Prepend(use))}\nFilter, on the results";
    }
}

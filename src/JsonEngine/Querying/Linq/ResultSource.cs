using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// Produces the items of a <see cref="ResultQuery{T}"/>. Later steps pass down the lambdas they will apply, as
/// <c>uses</c>, so that a source of groups can try them on a stand-in and learn every aggregate before it reads a row.
/// </summary>
internal abstract class ResultSource<T>
{
    /// <summary>Whether the items are rows fetched from a server, which no step may silently work on here.</summary>
    public virtual bool IsDownload => false;

    public abstract IEnumerable<T> Run(RunSettings settings, IEnumerable<Action<T>> uses);

    /// <summary>
    /// Like <see cref="Run"/>, but an item may be valid only until the next one, unless it is passed to <see cref="Keep"/>.
    /// </summary>
    public virtual IEnumerable<T> Lend(RunSettings settings, IEnumerable<Action<T>> uses) => Run(settings, uses);

    public virtual T Keep(T lent) => lent;

    public abstract string Explain(RunSettings settings, IEnumerable<Action<T>> uses);

    public virtual ResultSource<T> Skip(int count) => Then(FormattableString.Invariant($"Skip {count}"), items => items.Skip(count));

    public virtual ResultSource<T> Take(int count) => Then(FormattableString.Invariant($"Take {count}"), items => items.Take(count));

    public virtual ResultSource<T> Distinct() => Then("Distinct", Enumerable.Distinct);

    public ResultSource<T> Where(Func<T, bool> condition) => Then("Filter", items => items.Where(condition), item => condition(item));

    public ResultSource<TResult> Select<TResult>(Func<T, TResult> selector) =>
        new Step<TResult>(this, "Select", items => items.Select(selector), _ => [item => selector(item)]);

    private Step<T> Then(string name, Func<IEnumerable<T>, IEnumerable<T>> apply, params Action<T>[] ownUses) =>
        IsDownload ? throw Downloads.Refusal() : new Step<T>(this, name, apply, ownUses.Concat);

    private sealed class Step<TResult>(
        ResultSource<T> input,
        string name,
        Func<IEnumerable<T>, IEnumerable<TResult>> apply,
        Func<IEnumerable<Action<TResult>>, IEnumerable<Action<T>>> usesOfInput) : ResultSource<TResult>
    {
        public override bool IsDownload => input.IsDownload;

        public override IEnumerable<TResult> Run(RunSettings settings, IEnumerable<Action<TResult>> uses) =>
            apply(input.Run(settings, usesOfInput(uses)));

        public override string Explain(RunSettings settings, IEnumerable<Action<TResult>> uses) =>
            $"{input.Explain(settings, usesOfInput(uses))}\n{name}, on the results";
    }
}

using System.ComponentModel;
using System.Globalization;
using JsonEngine.Querying.Lambdas;

namespace JsonEngine.CompilerServices;

/// <summary>What the compiler found out about a lambda.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[Flags]
public enum LambdaTraits
{
    /// <summary>Nothing is known, so it must be called exactly as LINQ to Objects calls it.</summary>
    None = 0,

    /// <summary>It changes nothing, so it may be called less often, more often, and on any thread.</summary>
    Pure = 1,

    /// <summary>It is known to change something.</summary>
    HasEffects = 2,

    /// <summary>It reads nothing that could differ between two calls, other than its argument.</summary>
    CapturesNothing = 4,

    /// <summary>Its result is plain data, which cannot hold on to the argument.</summary>
    GivesData = 8,

    /// <summary>Its results compare by reference, so two calls never give equal ones.</summary>
    GivesIdentities = 16,

    /// <summary>Its result is just the columns that it reads, so other values give another result.</summary>
    GivesColumns = 32,

    /// <summary>It treats a column handle as if it were a value.</summary>
    MisusesHandles = 64,

    /// <summary>It stores handles or passes them on, so one that it leaves unused is no sign of misuse.</summary>
    PassesHandles = 128,

    /// <summary>Its result is just its parts or columns, so other values give another result, unless one is missing.</summary>
    GivesParts = 256,

    /// <summary>It takes a group.</summary>
    TakesGroup = 512,

    /// <summary>Of a group's rows it uses only the first or last of one order. Its reads and formula are of that row.</summary>
    PicksRows = 1024,

    /// <summary>Its result, or each member of that, is a column or a whole number that only rises, or only falls, with one.</summary>
    Monotone = 2048,

    /// <summary>It gives a double that is a sum of columns, zero where they are missing, each times a value from outside.</summary>
    Linear = 4096,
}

/// <summary>Tells a query what the compiler knows of a lambda. Generated interceptors make these.</summary>
/// <param name="traits">What is known.</param>
/// <param name="reads">All that it reads of its row. Null if the row may go elsewhere.</param>
/// <param name="formula">What it computes, where the plan can say the same.</param>
/// <param name="parts">Formulas and reads whose values decide its result, where they have fewer values than its reads.</param>
/// <param name="figures">How many aggregates and rows of a group it asks for, at most.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LambdaFacts(LambdaTraits traits, Term[]? reads = null, Term? formula = null, Term[]? parts = null, int figures = 0)
{
    // No operator takes more than two lambdas.
    [ThreadStatic]
    private static (Delegate? Lambda, LambdaFacts? Facts) _latest, _earlier;

    private BoundFacts? _bound;

    internal Term[]? Reads => reads;

    internal Term? Formula => formula;

    internal Term[]? Parts => parts;

    internal int Figures => figures;

    /// <summary>Whether it can be called only with all of its reads, whichever part of its result is wanted.</summary>
    internal bool IsIndivisible { get; init; }

    /// <summary>Gives back a lambda, so that the operator that it is passed to next finds these facts.</summary>
    public TLambda Describe<TLambda>(TLambda lambda)
        where TLambda : Delegate
    {
        (_earlier, _latest) = (_latest, (lambda, this));
        return lambda;
    }

    /// <summary>Null for a call that was not intercepted, as those of query syntax cannot be.</summary>
    internal static LambdaFacts? Take(Delegate lambda)
    {
        ArgumentNullException.ThrowIfNull(lambda);
        LambdaFacts? facts = null;
        if (ReferenceEquals(_latest.Lambda, lambda))
        {
            (facts, _latest, _earlier) = (_latest.Facts, _earlier, default);
        }
        else if (ReferenceEquals(_earlier.Lambda, lambda))
        {
            (facts, _earlier) = (_earlier.Facts, default);
        }

        return facts;
    }

    /// <summary>The traits alone, for a lambda that is called with the parts of a group.</summary>
    internal LambdaFacts OfGroups() => new(traits | LambdaTraits.TakesGroup);

    /// <summary>What this lambda and another read of one row.</summary>
    internal LambdaFacts Beside(LambdaFacts other) =>
        new(LambdaTraits.None, reads is null || other.Reads is null ? null : [.. reads, .. other.Reads]);

    internal bool Has(LambdaTraits trait) => (traits & trait) == trait;

    /// <summary>Kept for the latest layout, since a lambda inside a group's asks again for every group.</summary>
    internal BoundFacts For(ItemLayout layout) =>
        _bound is { } bound && bound.Layout == layout && ReferenceEquals(bound.Culture, CultureInfo.CurrentCulture)
            ? bound
            : _bound = new(layout, Has(LambdaTraits.TakesGroup) ? KnownFacts.Nothing : this);
}

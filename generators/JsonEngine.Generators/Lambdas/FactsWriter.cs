using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>Writes the arguments of a <c>LambdaFacts</c>.</summary>
internal static class FactsWriter
{
    private const string Nothing = "LambdaTraits.None";

    /// <summary>For a lambda over real values. Null stands for one whose source is unknown.</summary>
    public static string Of(Callable? lambda, bool givesElements = false)
    {
        if (lambda is null)
        {
            return Nothing;
        }

        var effects = Effects.Of(lambda);
        if (lambda.Symbol.Parameters is [{ Type: var item } group] && (item.IsGroup() || item.Name == "IGrouping"))
        {
            return OfGroup(lambda, group, effects, givesElements);
        }

        bool isPlain = effects.Purity == Purity.Pure && lambda.Symbol.Parameters is [{ Type.IsAbstract: false }];
        if (isPlain && lambda.Result is null && new FormulaWriter(lambda.Symbol.Parameters[0]).Body(lambda.Body) is { } body)
        {
            bool isPart = !Terms.MayThrow(body);
            return Arguments(Traits([.. TraitsOf(lambda, effects), ("GivesParts", isPart)]), Reads(new ColumnReads().Add(lambda)), body)
                + (isPart ? $",\nparts: [{Terms.Of("Computed", body)}]" : "");
        }

        var result = isPlain ? lambda.Result : null;
        var writer = result is null ? null : new FormulaWriter(lambda.Symbol.Parameters[0]);
        bool givesColumns = writer?.IsColumns(result!) == true;
        string traits = Traits(
        [
            .. TraitsOf(lambda, effects),
            ("GivesColumns", givesColumns),
            ("GivesParts", writer?.GivesParts(result!) == true),
            ("Monotone", writer?.IsMonotone(result!) == true),
            ("Linear", result is not null && new Linearity(lambda.Symbol).Holds(result)),
        ]);
        string? formula = givesElements
            ? writer?.Elements(result!)
            : writer?.Whole(result!) ?? Terms.Of("Implies", writer?.Implied(result!));
        string? parts = givesElements ? null : writer?.Parts(result!);
        return Arguments(traits, Reads(new ColumnReads().Add(lambda)), formula) + (parts is null ? "" : $",\nparts: {parts}");
    }

    /// <summary>For the lambda of an operator with this name.</summary>
    public static string Of(string name, Callable? lambda) =>
        name == "Where" && lambda is not null && Effects.Of(lambda).Purity == Purity.Pure && ChangingCaptures.MayDisturb(lambda)
            ? Nothing
            : Of(lambda, givesElements: name == "SelectMany");

    /// <summary>For a join, taken as one lambda from a row to its result.</summary>
    public static string OfJoin(Callable? key, Callable? innerKey, Callable? result)
    {
        bool isPure = new[] { key, innerKey, result }.All(lambda => lambda is not null && Effects.Of(lambda).Purity == Purity.Pure);
        string? reads = Reads(new ColumnReads().Add(key).Add(result));
        string? formula = isPure && reads is not null && result!.Result is { } value
            ? new FormulaWriter(result.Symbol.Parameters[0]).Whole(value, key)
            : null;
        return Arguments(Traits(("Pure", isPure)), reads, formula);
    }

    /// <summary>For the selector of a <c>SelectMany</c>'s results, taken as one lambda over a row with an element beside it.</summary>
    public static string OfPairs(Callable? result)
    {
        if (result is not { Symbol.Parameters: [var row, var element], Result: { } value } || Effects.Of(result).Purity != Purity.Pure)
        {
            return Nothing;
        }

        string? reads = Reads(new ColumnReads().Add(result).AddElement(element, value));
        return Arguments(Traits(("Pure", true)), reads, reads is null ? null : new FormulaWriter(row) { Element = element }.Whole(value));
    }

    /// <summary>For the lambda of a fold, taken as one from a row to its share, and the name of the aggregate that the fold is.</summary>
    public static (string Facts, string? Name) OfFold(Callable? step)
    {
        string? reads = Reads(new ColumnReads().Add(step, position: 1));
        if (reads is null || Effects.Of(step!).Purity != Purity.Pure || Folds.Of(step!) is not var (name, share))
        {
            return (Arguments(Nothing, reads, null), null);
        }

        var (total, row) = (step!.Symbol.Parameters[0], step.Symbol.Parameters[1]);
        return (Arguments(Traits(("Pure", true)), reads, new FormulaWriter(row).Share(share, total)), name);
    }

    /// <summary>For an operator of which only the reads matter. Null if they are not known.</summary>
    public static string? Of(ColumnReads reads) => Reads(reads) is { } list ? $"{Nothing}, reads: {list}" : null;

    /// <summary>For a lambda over handles. Null for an ordinary one, which needs no facts.</summary>
    public static string? OfHandles(Callable? lambda)
    {
        if (lambda is null)
        {
            return Traits(("PassesHandles", true));
        }

        var parts = HandleUses.PartsOf(lambda).ToList();
        string traits = Traits(
            ("HasEffects", Effects.Of(lambda).Purity == Purity.HasEffects),
            ("MisusesHandles", parts.Exists(HandleUses.IsMisused)),
            ("PassesHandles", parts.Exists(HandleUses.IsPassedOn)));
        return traits == Nothing ? null : traits;
    }

    private static string OfGroup(Callable lambda, IParameterSymbol group, Effects effects, bool givesElements)
    {
        (string, bool)[] traits = [.. TraitsOf(lambda, effects), ("TakesGroup", true)];
        if (effects.Purity != Purity.Pure || lambda.Result?.Bare() is not { } result || GroupUses.Of(group, result) is not { } uses)
        {
            return Traits(traits);
        }

        if (givesElements)
        {
            return Traits([.. traits, ("PicksRows", uses is { Asked: [var only] } && only == result && GroupUses.IsTake(only))]);
        }

        var writer = new FormulaWriter(group) { Group = uses };
        string? formula = uses.Picks.Exists(GroupUses.IsTake) ? null : writer.Whole(lambda.Result);
        if (uses.IsOfOneRow)
        {
            // The operators that pick the row still run on it.
            var reads = uses.Picks[0].Descendants().OfType<IDelegateCreationOperation>()
                .Aggregate(writer.ReadsOf(result, new()), (all, key) => all.Add(Callable.Of(key)));
            return Arguments(Traits([.. traits, ("PicksRows", true)]), Reads(reads), formula);
        }

        return Arguments(Traits(traits), null, formula) + (formula is null ? "" : $",\nfigures: {uses.Asked.Count}");
    }

    private static (string, bool)[] TraitsOf(Callable lambda, Effects effects) =>
    [
        ("Pure", effects.Purity == Purity.Pure),
        ("HasEffects", effects.Purity == Purity.HasEffects),
        ("CapturesNothing", !effects.Captures && effects.Purity == Purity.Pure),
        ("GivesData", ResultTypes.IsData(lambda.Symbol.ReturnType)),
        ("GivesIdentities", !ResultTypes.ComparesByValue(lambda.Symbol.ReturnType)),
    ];

    private static string Arguments(string traits, string? reads, string? formula) =>
        traits + (reads is null ? "" : $",\nreads: {reads}") + (formula is null ? "" : $",\nformula: {formula}");

    private static string Traits(params (string Name, bool Holds)[] traits) =>
        string.Join(" | ", traits.Where(trait => trait.Holds).Select(trait => $"LambdaTraits.{trait.Name}").DefaultIfEmpty(Nothing));

    private static string? Reads(ColumnReads reads) => reads.Escapes ? null : $"[{string.Join(", ", reads.Uses.Select(Terms.Read))}]";
}

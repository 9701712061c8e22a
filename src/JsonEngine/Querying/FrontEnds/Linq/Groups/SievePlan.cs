using System.Globalization;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>One value of each group: an aggregate, or a column of the row that a choice picks.</summary>
internal sealed record GroupColumn(AggregateCall? Call, MemberChoice? Choice = null, ColumnInfo? Column = null);

/// <summary>The operators after <c>GroupBy</c> as expressions over a table with a row for each group, as far as they can be.</summary>
internal sealed class SievePlan
{
    private static readonly Term Unknown = Term.Of(TermKind.Unknown);

    private readonly PreviewFigures _preview;
    private readonly ItemLayout _rows;
    private readonly List<Term> _conditions = [];
    private readonly List<GroupColumn> _asked = [];

    public SievePlan(SieveStep[] steps, PreviewFigures preview, ItemLayout rows)
    {
        (_preview, _rows) = (preview, rows);
        var last = Follow(steps);
        Schema = SchemaSoFar();
        Conditions = [.. _conditions.Select(condition => Formulas.Bind(condition, Schema)!)];
        (Last, Value) = last is var (step, term) ? (step, Formulas.Bind(term, Schema)) : default;
    }

    public List<GroupColumn> Columns { get; } = [];

    public TableSchema Schema { get; }

    public Expr[] Conditions { get; }

    /// <summary>The sort or the aggregate that the steps end in, if all before it could be followed.</summary>
    public SieveStep? Last { get; }

    /// <summary>What that step sorts by or aggregates.</summary>
    public Expr? Value { get; }

    /// <summary>Whether a projection may throw for a group that is dropped. That is all but always for a missing value.</summary>
    public bool MayHideFaults { get; private set; }

    private static bool Has(Term term, TermKind kind) => term.Kind == kind || term.Operands.Any(operand => Has(operand, kind));

    private (SieveStep Step, Term Value)? Follow(SieveStep[] steps)
    {
        // A sort or an aggregate reads all groups at once. Otherwise a captured variable could change between two of them.
        var needed = LambdaTraits.Pure | (steps is [.., SieveStep.Rank or SieveStep.Total] ? 0 : LambdaTraits.CapturesNothing);
        Term? items = null;
        foreach (var step in steps)
        {
            if (!step.Facts.Has(needed) || step.Facts.Formula is not { } formula
                || (items is null ? OverGroups(step.Facts, formula) : ItemLayout.Resolve(formula, items)) is not { } term
                || (step is SieveStep.Project
                    ? items is not null && term.Kind == TermKind.Members
                    : Formulas.Bind(term = term.Replace(AsColumn), SchemaSoFar()) is null))
            {
                return null;
            }

            switch (step)
            {
                case SieveStep.Project:
                    (items, MayHideFaults) = (term, MayHideFaults || Has(term, TermKind.Unknown) || Has(term, TermKind.Value));
                    break;
                case SieveStep.Filter:
                    _conditions.Add(term);
                    break;
                default:
                    return (step, term);
            }
        }

        return null;
    }

    private TableSchema SchemaSoFar() =>
        new("", [.. Columns.Select((column, index) => new Field($"{index}", column.Call?.Type ?? column.Column!.Type))]);

    // A column of the result stands for one of the things that were asked, by its position.
    private Term? OverGroups(LambdaFacts facts, Term formula)
    {
        if (!facts.Has(LambdaTraits.TakesGroup) || _preview.AskedBy(facts) is not { } asked)
        {
            return null;
        }

        return formula.Replace(term => term switch
        {
            { Kind: TermKind.Key } => term,
            { Kind: TermKind.Computed } => Term.Of(TermKind.Computed, OverGroups(facts, term.Operands[0])!),
            { Kind: TermKind.Figure } => Place(asked[(long)term.Operands[0].Value!]),
            { Kind: TermKind.Column } when facts.Has(LambdaTraits.PicksRows) => Place(asked[0], term.Keys),
            { Kind: TermKind.Column } => Place(asked[int.Parse(term.Keys[0], CultureInfo.InvariantCulture)], term.Keys[1..]),
            _ => null,
        });
    }

    // The path within a picked row stays open, since a later lambda may go on along it.
    private Term Place(GroupColumn asked, string[]? keys = null)
    {
        if (keys is null ? asked.Call is not { Argument: not ToSingle } call || call.Operands.Any(Function.IsLiveRowsNeededBy)
            : asked.Choice is not { Count: 1, Filter: null } choice || choice.Operands.Any(Function.IsLiveRowsNeededBy))
        {
            return Unknown;
        }

        _asked.Add(asked);
        return Term.Column([$"{_asked.Count - 1}", .. keys ?? []]);
    }

    private Term? AsColumn(Term term)
    {
        if (term.Kind != TermKind.Column)
        {
            return term.Kind == TermKind.Key ? Unknown : null;
        }

        var wanted = _asked[int.Parse(term.Keys[0], CultureInfo.InvariantCulture)];
        if (wanted.Choice is not null)
        {
            wanted = _rows.Resolve(Term.Column(term.Keys[1..])) is { Kind: TermKind.Column } source
                && Formulas.Bind(source, _rows.Schema) is ColumnRef { Type: not (ColumnType.Object or ColumnType.List) } found
                ? wanted with { Column = found.Column }
                : null;
        }

        if (wanted is null or { Call.Type: ColumnType.Text })
        {
            return Unknown;
        }

        Columns.AddRange(Columns.Contains(wanted) ? [] : [wanted]);
        return Term.Column($"{Columns.IndexOf(wanted)}");
    }
}

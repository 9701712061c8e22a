using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Lambdas;

/// <summary>How the items that lambdas take lie in a table: they are its rows, or what a pure projection makes of them.</summary>
internal readonly record struct ItemLayout(TableSchema Schema, BoundFacts? Projection = null)
{
    /// <summary>Whether it is known which columns each part of an item comes from.</summary>
    public bool IsTraceable => Projection is null or { IsComplete: true, Term.Kind: TermKind.Column or TermKind.Members };

    /// <summary>Whether each part is simply a column, so that an item can be made of only some.</summary>
    public bool IsTransparent => IsTraceable && Projection?.IsIndivisible != true
        && Projection?.Term!.Operands.Any(member => member.Kind == TermKind.Computed) != true;

    /// <summary>A formula over an item as one over the row. Null if it reads what only the projection can compute.</summary>
    public Term? Resolve(Term term) => Projection is null ? term : Resolve(term, Projection.Term);

    /// <summary>A formula over the results of a projection as one over its input.</summary>
    public static Term? Resolve(Term term, Term? projection)
    {
        if (term.Kind == TermKind.Constant)
        {
            return term;
        }

        if (term.Kind == TermKind.Column)
        {
            var (source, keys) = SourceOf(term.Keys, projection);
            return source is { Kind: TermKind.Column } ? Term.Column([.. source.Keys, .. keys])
                : keys.Length > 0 ? null
                : source is { Kind: TermKind.Computed } ? source.Operands[0]
                : source;
        }

        var operands = Array.ConvertAll(term.Operands, operand => Resolve(operand, projection));
        return Array.Exists(operands, operand => operand is null) ? null : Term.Of(term.Kind, operands!);
    }

    /// <summary>A read of an item as reads of the row. Null if it cannot be traced.</summary>
    public Term[]? Trace(Term read)
    {
        if (Projection is null)
        {
            return [read];
        }

        var (source, keys) = SourceOf((read.Kind == TermKind.Column ? read : read.Operands[0]).Keys, Projection.Term);
        var column = source is { Kind: TermKind.Column } ? Term.Column([.. source.Keys, .. keys]) : null;
        return source is { Kind: TermKind.Computed } ? source.Operands[1..]
            : column is null ? null
            : [read.Kind == TermKind.Column ? column : Term.Of(read.Kind, [column, .. read.Operands[1..]])];
    }

    private static (Term? Source, string[] Keys) SourceOf(string[] keys, Term? projection)
    {
        if (projection is not { Kind: TermKind.Members } members || keys is not [var member, ..])
        {
            return (projection, keys);
        }

        int name = Array.FindIndex(members.Operands, operand => operand.Kind == TermKind.Constant && member.Equals(operand.Value));
        return (name < 0 ? null : members.Operands[name + 1], keys[1..]);
    }
}

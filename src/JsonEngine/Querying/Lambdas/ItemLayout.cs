using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Lambdas;

/// <summary>How the items that lambdas take lie in a table: they are its rows, or what a pure projection makes of them.</summary>
internal readonly record struct ItemLayout(TableSchema Schema, BoundFacts? Projection = null)
{
    /// <summary>Whether a part of an item is simply a column, so that it can be made without the other parts.</summary>
    public bool IsTransparent => Projection is null || Projection.Term?.Kind is TermKind.Column or TermKind.Members;

    /// <summary>A term over an item as one over the row. Null if it reads what only the projection can compute.</summary>
    public Term? Resolve(Term term)
    {
        if (Projection is null || term.Kind == TermKind.Constant)
        {
            return term;
        }

        if (term.Kind != TermKind.Column)
        {
            var layout = this;
            var operands = Array.ConvertAll(term.Operands, operand => layout.Resolve(operand));
            return Array.Exists(operands, operand => operand is null) ? null : Term.Of(term.Kind, operands!);
        }

        var (source, keys) = (Projection.Term, term.Keys);
        if (source is { Kind: TermKind.Members } && keys is [var member, ..])
        {
            int name = Array.FindIndex(source.Operands, operand => operand.Kind == TermKind.Constant && member.Equals(operand.Value));
            (source, keys) = (name < 0 ? null : source.Operands[name + 1], keys[1..]);
        }

        return source is { Kind: TermKind.Column } ? Term.Column([.. source.Keys, .. keys]) : keys.Length == 0 ? source : null;
    }
}

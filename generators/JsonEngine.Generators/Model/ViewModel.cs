namespace JsonEngine.Generators.Model;

/// <summary>How a record lies in a store: what its column handles and its row view are emitted from.</summary>
/// <param name="Type">The record or union.</param>
/// <param name="Columns">A record's properties, or those of all cases of a union.</param>
/// <param name="Cases">For a union, how each case is put together from the columns.</param>
internal sealed record ViewModel(TypeModel Type, EquatableArray<ColumnModel> Columns, EquatableArray<CaseView> Cases);

internal sealed record CaseView(CaseModel Case, EquatableArray<ColumnModel> Columns);

/// <summary>A property at its place among its object's columns.</summary>
internal sealed record ColumnModel(PropertyModel Property, int Index)
{
    /// <summary>Whether the value has no columnar form and is kept as JSON.</summary>
    public bool IsJson { get; init; }

    /// <summary>The qualified name, without type arguments, of the record that the column or its list holds.</summary>
    public string? View { get; init; }
}

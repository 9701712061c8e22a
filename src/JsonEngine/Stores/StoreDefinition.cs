using System.ComponentModel;
using JsonEngine.Columns;
using JsonEngine.Querying.Handles;

namespace JsonEngine.CompilerServices;

/// <summary>A generated store type.</summary>
/// <typeparam name="TSelf">The type itself.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IEventStore<TSelf>
    where TSelf : IEventStore<TSelf>
{
    /// <summary>The schema's columns.</summary>
    static abstract StoreDefinition Definition { get; }

    /// <summary>Makes a store of opened rows.</summary>
    static abstract TSelf Create(StoreData data);
}

/// <summary>A schema, compiled to the fields that the loader fills.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StoreDefinition
{
    private protected StoreDefinition(string name, IReadOnlyList<Field> fields) => Schema = new TableSchema(name, fields);

    internal TableSchema Schema { get; }
}

/// <summary>A schema's fields, and how to make the generated types over them.</summary>
/// <typeparam name="TRecord">The record.</typeparam>
/// <typeparam name="TColumns">The column handles.</typeparam>
/// <typeparam name="TRow">The row view.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StoreDefinition<TRecord, TColumns, TRow>(
    string name, IReadOnlyList<Field> fields, Func<ColumnScope, TColumns> columns, Func<RowCursor, TRow> row, Func<TRow, TRecord> record)
    : StoreDefinition(name, fields)
{
    /// <summary>Overwrites a record with what is read of a row, or makes one.</summary>
    public Func<RowCursor, TRecord?, TRecord>? Refill
    {
        get => Forms.Refill;
        init => Forms = Forms with { Refill = value };
    }

    internal RowForms<TRecord, TColumns, TRow> Forms { get; private init; } = new(columns, row, record);
}

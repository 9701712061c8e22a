using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Arrow;

/// <summary>Shows a file's columns under another schema. They are matched by name, as the keys of JSONL are.</summary>
internal sealed class SchemaAdapter
{
    private readonly string _path;
    private readonly TableSchema _stored;
    private readonly TableSchema _wanted;
    private readonly bool _isTyped;
    private readonly ColumnInfo?[] _sources;
    private readonly SchemaAdapter?[] _elements;

    public SchemaAdapter(string path, TableSchema stored, TableSchema wanted, bool isTyped)
    {
        (_path, _stored, _wanted, _isTyped) = (path, stored, wanted, isTyped);
        _sources = new ColumnInfo?[wanted.Columns.Count];
        _elements = new SchemaAdapter?[wanted.Columns.Count];
        var children = stored.Columns.ToLookup(column => column.Parent);
        var byName = stored.Columns.ToLookup(column => (column.Parent, column.Field.Name));
        foreach (var column in wanted.Columns)
        {
            var parent = column.Parent is null ? null : _sources[column.Parent.Index];
            var source = _sources[column.Index] = column.Parent is not null && parent is null ? null
                : byName[(parent, column.Field.Name)].LastOrDefault() ?? (isTyped ? Respelt(children[parent], column) : null);
            if (source?.Elements is { } elements && column.Elements is not null)
            {
                _elements[column.Index] = new SchemaAdapter(path, elements, column.Elements, isTyped);
            }

            if (source is null && column.Parent is null && stored.Name == "" && stored.Columns.Count > 0 && IsNeeded(column))
            {
                throw new InputException(path, $"{path} holds no {wanted.Name} events: it lacks the column '{column}'.");
            }
        }
    }

    /// <summary>The file's columns that are needed to make the given ones.</summary>
    public HashSet<int> StoredColumns(IEnumerable<int> columns)
    {
        HashSet<int> stored = [];
        foreach (var column in columns.Select(index => _wanted[index]))
        {
            if (_sources[column.Index] is { } source)
            {
                stored.UnionWith(
                    column.Type == ColumnType.Object ? [source.Index] : _stored.WithDescendants(source).Select(inner => inner.Index));
            }

            if (IsNeeded(column) && column.Parent is { } parent && _sources[parent.Index] is { } holder)
            {
                stored.Add(holder.Index);
            }
        }

        return stored;
    }

    /// <summary>The given columns of a segment of the file, or all.</summary>
    public Segment Adapt(Segment segment, IReadOnlySet<int>? columns)
    {
        var chunks = new Chunk?[_wanted.Columns.Count];
        foreach (var column in _wanted.Columns.Where(column => columns?.Contains(column.Index) != false))
        {
            var chunk = chunks[column.Index] = Convert(column, segment);
            if (IsNeeded(column) && chunk.HasNulls && Present(chunk) < Holders(column, segment))
            {
                throw Misfit(column, "is required, but a row has no value for it");
            }

            if (_isTyped && column.Field.AllowedValues is { } allowed
                && chunk is TextChunk texts && FirstNotAmong(allowed, texts) is { } stranger)
            {
                throw Misfit(column, $"holds '{stranger}', which is not one of {string.Join(", ", allowed)}");
            }
        }

        return new Segment(segment.RowCount, chunks) { Validity = segment.Validity };
    }

    private static ColumnInfo? Respelt(IEnumerable<ColumnInfo> candidates, ColumnInfo column) =>
        candidates.Where(other => KeyNames.Fold(other.Field.Name) == KeyNames.Fold(column.Field.Name)).ToList() is [var only] ? only : null;

    private static int Present(Chunk chunk) => chunk.HasNulls ? Bits.Count(chunk.Validity.Span) : chunk.Length;

    private static string? FirstNotAmong(IReadOnlyList<string> allowed, TextChunk texts) =>
        Enumerable.Range(0, texts.Length).Where(row => !texts.IsNull(row)).Select(texts.GetString).Except(allowed).FirstOrDefault();

    private bool IsNeeded(ColumnInfo column) =>
        _isTyped && column.Field is { IsRequired: true, AllowsNull: false, Type: not ColumnType.Json };

    private int Holders(ColumnInfo column, Segment segment) =>
        column.Parent is null ? segment.RowCount : _sources[column.Parent.Index] is { } holder ? Present(segment[holder.Index]) : 0;

    private Chunk Convert(ColumnInfo column, Segment segment)
    {
        if (_sources[column.Index] is not { } source || Present(segment[source.Index]) == 0)
        {
            return new NullChunk(segment.RowCount);
        }

        return segment[source.Index] is ListChunk list && _elements[column.Index] is { } elements
            ? new ListChunk(list.Offsets, elements.AdaptElements(list.Elements), list.Validity)
            : Conversions.Convert(
                _stored, source, segment, column.Field, value => Misfit(column, $"holds {value}, which is not of the type {column.Type}"));
    }

    private Segment AdaptElements(Segment elements)
    {
        if (_isTyped && !_wanted.IsSingleValue && !elements.Validity.IsEmpty)
        {
            throw new InputException(_path, $"{_path}: an element of '{_wanted.Name}' is null, where the schema has an object.");
        }

        if (_stored.IsSingleValue == _wanted.IsSingleValue || elements.RowCount == 0 || _wanted.Fields.Count == 0)
        {
            return Adapt(elements, null);
        }

        if (_wanted.Fields is not [{ Name: "", Type: ColumnType.Json } any])
        {
            throw new InputException(
                _path, $"{_path}: the elements of '{_wanted.Name}' {(_stored.IsSingleValue ? "are not" : "cannot be")} objects.");
        }

        var objects = new TableSchema(_stored.Name, [new Field("", ColumnType.Object) { Children = _stored.Fields }]);
        var whole = new Segment(elements.RowCount, [new ObjectChunk(elements.RowCount, elements.Validity), .. elements.Chunks]);
        return new SchemaAdapter(_path, objects, new TableSchema(_wanted.Name, [any]), _isTyped).Adapt(whole, null);
    }

    private InputException Misfit(ColumnInfo column, string fault) =>
        new(_path, $"{_path}: the column '{(column.Path == "" ? _wanted.Name : column.Path)}' {fault}.");
}

using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public readonly partial struct ToolCallRow
// {
//     public string Name => _row.Text(0)!;
//     public ToolCall ToRecord() => new() { Name = Name };
// }
internal static class RowEmitter
{
    public static void Emit(CodeWriter code, ViewModel view)
    {
        string name = $"{view.Type.Name}Row";
        code.Summary($"The values of one {view.Type.Name} in a store, for a query's keys and projections.");
        code.Line("[Serialization::JsonConverter(typeof(Runtime::RowConverter))]");
        using (code.Block($"public readonly partial struct {name} : Runtime::IRowView, Sys::IEquatable<{name}>"))
        {
            code.Line("private readonly Runtime::RowCursor _row;");
            code.Member($"internal {name}(Runtime::RowCursor row) => _row = row;");
            foreach (var column in view.Columns)
            {
                var value = ValueOf(column);
                string type = TypeSyntax.Of(IsNested(column) ? value with { Name = $"{column.View}Row" } : value);
                code.Summary(column.Property.Description);
                code.Line($"[Runtime::SchemaProperty({Literals.Of(column.Property.Key)})]");
                code.Line($"public {type} {column.Property.Name} => {Get(column)};");
            }

            code.Summary("The row as a record. A store does not keep the properties that the schema does not name.");
            string signature = $"public {view.Type.Reference} ToRecord() =>";
            if (view.Type is UnionModel union)
            {
                EmitCases(code, signature, view, union);
            }
            else
            {
                EmitRecord(code, $"{signature} new()", "};", view.Columns, column => column.Property.Name);
                RefillEmitter.Emit(code, view);
            }

            EmitAsRecord(code, name);
        }
    }

    /// <summary>Reads a scalar from a row.</summary>
    public static string Scalar(ValueModel value, string row, int index)
    {
        string nullable = value.Kind switch
        {
            ValueKind.Enum => $"{row}.Enum<{value.Name}>({index})",
            ValueKind.IntegerEnum => $"(({value.Name}?){row}.Integer({index}))",
            ValueKind.Date => $"{row}.Date({index})",
            ValueKind.Guid or ValueKind.Uri => $"Runtime::RecordValues.To{value.Kind}({row}.Text({index}))",
            _ => $"{row}.{ColumnsEmitter.StorageOf(value)}({index})",
        };
        return nullable + (value.AllowsNull ? "" : TypeSyntax.IsReference(value) ? "!" : ".GetValueOrDefault()");
    }

    /// <summary>A view compares, prints and serializes as its record does.</summary>
    private static void EmitAsRecord(CodeWriter code, string name)
    {
        code.Member("Runtime::IJsonRecord Runtime::IRowView.ToRecord() => ToRecord();");
        foreach (string member in (string[])
            [
                $"public bool Equals({name} other) => ToRecord().Equals(other.ToRecord());",
                $"public override bool Equals(object? obj) => obj is {name} other ? Equals(other) : ToRecord().Equals(obj);",
                "public override int GetHashCode() => ToRecord().GetHashCode();",
                "public override string ToString() => ToRecord().ToString();",
            ])
        {
            code.InheritDoc();
            code.Line(member);
        }
    }

    public static bool IsNested(ColumnModel column) => column is { View: not null, Property.Value.Kind: ValueKind.Record };

    /// <summary>The type that the row gives a column: null where the key may be missing, and raw JSON for a payload.</summary>
    private static ValueModel ValueOf(ColumnModel column) => column.Property.Value.Kind == ValueKind.Payload
        ? new(ValueKind.Json)
        : column.Property.Value with { AllowsNull = column.Property.IsNullable };

    public static string Get(ColumnModel column)
    {
        var value = ValueOf(column);
        int index = column.Index;
        if (column.IsJson)
        {
            return $"_row.IsSkipped({index}) ? default! : "
                + $"Runtime::EventReader.ParseColumn<{TypeSyntax.Of(value)}>(_row.Json({index}), {ReaderEmitter.Lambda(value)})";
        }

        if (value.Element is { } element)
        {
            string item = column.View is null ? Scalar(element, "item", 0) : $"new {column.View}Row(item).ToRecord()";
            return $"_row.List({index}, static item => {item}){(value.AllowsNull ? "" : "!")}";
        }

        string nested = $"new {column.View}Row(_row.Nested({index}))";
        return column.View is null ? Scalar(value, "_row", index) : value.AllowsNull ? $"_row.Has({index}) ? {nested} : null" : nested;
    }

    private static void EmitRecord(
        CodeWriter code, string header, string close, EquatableArray<ColumnModel> columns, Func<ColumnModel, string> get)
    {
        using (code.Block(header, close: close))
        {
            foreach (var column in columns)
            {
                string toRecord = !IsNested(column) ? "" : column.Property.IsNullable ? "?.ToRecord()" : ".ToRecord()";
                code.Line($"{column.Property.Name} = {get(column)}{toRecord},");
            }
        }
    }

    private static void EmitCases(CodeWriter code, string signature, ViewModel view, UnionModel union)
    {
        // Where several cases may be meant, it is the first whose properties are the row's.
        void EmitArms(string pattern, IEnumerable<CaseModel> candidates)
        {
            var cases = candidates.Select(@case => view.Cases.First(known => known.Case == @case)).ToList();
            foreach (var @case in cases)
            {
                string guard = @case == cases[^1] ? "" : $" when {Fits(view, @case, mustHoldAll: pattern is "null" or "_")}";
                EmitRecord(code, $"{pattern}{guard} => new {@case.Case.Record}", "},", @case.Columns, column =>
                    IsNested(column) && column.Property.IsNullable ? $"(({column.View}Row?)({Get(column)}))" : Get(column));
            }
        }

        using (code.Block(
            $"{signature} _row.Text({view.Columns.First(column => column.Property.Key == union.Key).Index}) switch", close: "};"))
        {
            foreach (var @case in union.Cases.Where(@case => @case.Tags.Count > 0))
            {
                EmitArms(string.Join(" or ", @case.Tags.Select(Literals.Of)), union.CandidatesFor(@case));
            }

            EmitArms("null", union.Cases.Where(@case => @case.MayLackTag));
            EmitArms("_", union.Cases.Where(@case => @case.TakesAnyTag));
            if (!union.Cases.Any(@case => @case.TakesAnyTag))
            {
                code.Line($"var tag => throw new Engine::JsonEngineException($\"\\\"{{tag}}\\\" is not a case of {union.Name}.\"),");
            }
        }
    }

    private static string Fits(ViewModel view, CaseView @case, bool mustHoldAll)
    {
        var needed = @case.Columns.Where(column => column.Property is { IsNullable: false, Value.Kind: not ValueKind.Json });
        var foreign = view.Columns.Where(column => mustHoldAll && @case.Columns.All(own => own.Index != column.Index));
        var terms = needed.Select(column => $"_row.Has({column.Index})").Concat(foreign.Select(column => $"!_row.Has({column.Index})"));
        return string.Join(" && ", terms.DefaultIfEmpty("!_row.IsSkipped(0)"));
    }
}

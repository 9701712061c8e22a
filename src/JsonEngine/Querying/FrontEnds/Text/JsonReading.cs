using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Steps;
using static System.FormattableString;

namespace JsonEngine.Querying.Text;

/// <summary>The step that reads JSON text as columns. Finding those costs a pass over the text, which is made once an engine.</summary>
internal sealed class JsonReading(string column)
{
    private Inferred? _inferred;

    public Scope Apply(Scope scope, QueryContext context)
    {
        var binder = new Binder(scope, context);
        var (syntax, alias) = Naming.Read(scope, column);
        var text = binder.Bind(syntax);
        if (binder.IsEmptyInput || (alias is null && text.Type is ColumnType.Object or ColumnType.List))
        {
            return scope;
        }

        text = text.Type.IsText() ? text
            : context.IsRemote || text.Type is not (ColumnType.Object or ColumnType.List) ? binder.Typed(syntax, "text", Exprs.IsText)
            : binder.AsSingle(text);
        string? refusal = context.IsRemote ? "ClickHouse cannot tell which columns a text holds. Query the files"
            : alias is null && text is not ColumnRef ? $"Only a column can be replaced by its JSON. Give this a name: {column} as parsed"
            : alias is not null && scope.Schema.Find(alias) is not null ? $"There is already a column named '{alias}'"
            : null;
        if (refusal is not null)
        {
            throw syntax.Place.Error(refusal);
        }

        var inferred = _inferred is { } known && known.Engine == context.Engine ? known : _inferred = Infer(scope.Plan, text, context);
        if (inferred.Unread is ( > 0 and var count, var example))
        {
            context.Warn(count == 1
                ? $"1 value of {text} is not a JSON object and was read as null: '{example}'."
                : Invariant($"{count} values of {text} are not JSON objects and were read as null, such as '{example}'."));
        }

        var parsed = new ParseJsonNode(scope.Plan, text, alias, inferred.Plan, context.Settings.Reading);
        return DottedKeys.Merge(
            scope with { Plan = parsed, Distances = alias is null ? scope.Distances : scope.Distances.Add(0) }, context);
    }

    private static Inferred Infer(PlanNode rows, Expr text, QueryContext context)
    {
        // As in a file, the columns do not depend on which rows are kept.
        while (rows is FilterNode or SortNode or SliceNode)
        {
            rows = rows.Input!;
        }

        var texts = new ProjectNode(rows, [text], ["text"]);
        var shape = new EmbeddedShape($"{text}", context.Settings.Reading);
        foreach (var batch in context.Engine!.Run(texts, texts.AllColumns, context.RunSettings))
        {
            if (batch.Segment[0] is TextChunk chunk)
            {
                shape.Observe(chunk, batch.Rows);
            }
        }

        return new Inferred(context.Engine, shape.ToPlan(), shape.Unread);
    }

    private sealed record Inferred(QueryEngine Engine, ReadPlan Plan, (long Count, string? Example) Unread);
}

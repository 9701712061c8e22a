namespace JsonEngine.Benchmarks.Wide;

/// <summary>One question, in LINQ as a user would write it and in SQL over the tables <c>logs</c> and <c>runs</c>.</summary>
internal sealed record WideQuery(string Name, Func<LoadedStores, object?> Linq, string Sql)
{
    /// <summary>Whether the order of the rows is part of the answer.</summary>
    public bool IsOrdered => Sql.LastIndexOf(" order by ", StringComparison.Ordinal) > Sql.LastIndexOf(')');
}

/// <summary>The log and the events, each loaded at first use.</summary>
internal sealed class LoadedStores(Workloads data)
{
    private long? _middle;
    private DateTimeOffset? _start;

    public LlmLogStore Logs => field ??= LlmLogStore.FromJsonl(data.Logs);

    public EngineExecutionStore Runs => field ??= EngineExecutionStore.FromJsonl(data.Events);

    /// <summary>Stands for <c>{session}</c> in SQL.</summary>
    public string SomeSession => field ??= Logs.Skip(Middle).First().SessionId!;

    /// <summary>Stands for <c>{middle}</c> in SQL.</summary>
    public long Middle => _middle ??= Logs.Count() / 2;

    /// <summary>The time of the first row, which no compiler can know.</summary>
    public DateTimeOffset Start => _start ??= Logs.First().Ts!.Value;

    /// <summary>The same number, as if it came from a user.</summary>
    public double Number(double value) => Middle > 0 ? value : 0;
}

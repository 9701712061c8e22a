using JsonEngine.Dashboard.Data;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Dashboard.Web;

/// <summary>One dashboard: its directory and limits, and what it needs of its host.</summary>
internal sealed record Site(DashboardOptions Options, DataDirectory Directory)
{
    /// <summary>Runs before each request, and throws a <see cref="RequestException"/> to turn it away.</summary>
    public required Func<HttpContext, Task> Admit { get; init; }

    /// <summary>The collector of this process on the directory, if there is one yet.</summary>
    public required Func<DataCollector?> RunningCollector { get; init; }

    /// <summary>Opens the collector of this process, where the host has one to open. Otherwise each write opens its own.</summary>
    public Func<DataCollector>? OpenCollector { get; init; }

    /// <summary>Whether it is the command's own server, and not a part of the application that it watches.</summary>
    public bool IsStandalone { get; init; }

    public bool ReceivesTraces { get; init; }

    /// <summary>A score would make a collector's directory of any other, and its files would then no longer be read as calls.</summary>
    public bool CanWrite => !Options.ReadOnly && !Directory.HoldsOnlyForeignFiles;
}

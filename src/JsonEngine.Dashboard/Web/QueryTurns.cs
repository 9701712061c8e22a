using System.Diagnostics.CodeAnalysis;
using JsonEngine.Dashboard.Views;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace JsonEngine.Dashboard.Web;

/// <summary>Runs a few queries at a time, and stops each with its request, with the host, or when its time is up.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing to release.")]
internal sealed class QueryTurns(Site site)
{
    private readonly SemaphoreSlim _free = new(site.Options.MaxConcurrentQueries);

    public async Task RunAsync(HttpContext context, Action<ViewRequest> query)
    {
        var stopping = context.RequestServices.GetService<IHostApplicationLifetime>()?.ApplicationStopping ?? default;
        var clock = context.RequestServices.GetService<TimeProvider>() ?? TimeProvider.System;
        using var timeout = new CancellationTokenSource(site.Options.QueryTimeout, clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping, timeout.Token);
        var request = new ViewRequest(site, context.Request.Query, clock.GetUtcNow(), stop.Token);
        try
        {
            await _free.WaitAsync(stop.Token);
            try
            {
                // A query blocks its thread, which therefore must not be one of those that serve the application's requests.
                await Task.Factory.StartNew(() => query(request), stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            finally
            {
                _free.Release();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new RequestException(
                stopping.IsCancellationRequested ? "The server is stopping." : FormattableString.Invariant(
                    $"The query was stopped after {site.Options.QueryTimeout.TotalSeconds:0.###} s. Choose a shorter time range."),
                StatusCodes.Status503ServiceUnavailable);
        }
    }
}

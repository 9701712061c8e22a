using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.Dashboard.Pages;
using JsonEngine.Dashboard.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;

namespace JsonEngine.Dashboard.Web;

/// <summary>Every address of a dashboard. All are fixed, so that none can stand for a file.</summary>
internal static class Routes
{
    private const int DownloadBytesInMemory = 4 << 20;

    public static RouteGroupBuilder Map(this Site site, RouteGroupBuilder routes)
    {
        var turns = new QueryTurns(site);
        var json = ViewJson.Default;
        Route(HttpMethods.Get, "/", context => SendPage(context, view: null));
        View("overview", OverviewView.Of, json.Overview);
        View("calls", CallsView.Of, json.CallList);
        View("call", CallView.Of, json.FoundCalls);
        View("traces", request => RunsView.Of(request, RunKind.Trace), json.RunList);
        View("trace", request => TraceView.Of(request, RunKind.Trace), json.RunDetails);
        View("sessions", request => RunsView.Of(request, RunKind.Session), json.RunList);
        View("session", request => TraceView.Of(request, RunKind.Session), json.RunDetails);
        View("explore", ExploreView.Of, json.Exploration);
        View("ranking", RankingView.Of, json.Ranking);
        View("health", HealthView.Of, json.Health);
        Query("range", OverviewView.FirstRange, json.FirstRange);
        Download("training-set", "application/jsonl", CallsView.WriteTrainingSet);
        Download("csv", "text/csv", ExploreView.WriteCsv);
        Api(HttpMethods.Get, "status", context => context.Response.WriteAsJsonAsync(Status.Of(site), json.Status));
        Api(HttpMethods.Post, "scores", context => ScoreWriter.AddAsync(context, site));
        return routes.ExcludeFromDescription();

        void Route(string method, string pattern, RequestDelegate serve) =>
            routes.MapMethods(pattern, [method], context => Responses.GuardAsync(context, site, serve));

        void Api(string method, string name, RequestDelegate serve) => Route(method, $"/api/{name}", context =>
        {
            Origins.RefuseOtherSites(context.Request);
            return serve(context);
        });

        void View<T>(string name, Func<ViewRequest, T> ask, JsonTypeInfo<T> type)
            where T : Answer
        {
            Route(HttpMethods.Get, $"/{name}", context => SendPage(context, name));
            Query(name, ask, type);
        }

        void Query<T>(string name, Func<ViewRequest, T> ask, JsonTypeInfo<T> type)
            where T : Answer => Api(HttpMethods.Get, name, async context =>
            {
                byte[] body = [];
                await turns.RunAsync(context, request =>
                {
                    var answer = ask(request);
                    answer.Warnings = request.Data.Warnings;
                    body = JsonSerializer.SerializeToUtf8Bytes(answer, type);
                });
                await Responses.SendAsync(context, "application/json", body);
            });

        // The whole file is made before any of it is sent: a failure is then an error and not half a file, and a slow reader holds no turn.
        void Download(string name, string mediaType, Action<ViewRequest, Stream> write) => Api(HttpMethods.Get, name, async context =>
        {
            await using var file = new FileBufferingWriteStream(DownloadBytesInMemory);
            await turns.RunAsync(context, request => write(request, file));
            context.Response.ContentType = $"{mediaType}; charset=utf-8";
            context.Response.ContentLength = file.Length;
            context.Response.Headers.ContentDisposition = "attachment";
            await file.DrainBufferAsync(context.Response.Body, context.RequestAborted);
        });
    }

    // The page's addresses are relative, so the prefix must end with a slash and a view must not. So is the redirect, for a proxy's sake.
    private static Task SendPage(HttpContext context, string? view)
    {
        string path = (context.Request.PathBase + context.Request.Path).ToUriComponent();
        string last = path[(path.LastIndexOf('/') + 1)..];
        if (last != (view ?? ""))
        {
            context.Response.Redirect((view is null ? $"./{last}/" : last == "" ? $"../{view}" : view) + context.Request.QueryString);
            return Task.CompletedTask;
        }

        context.Response.Headers.ContentSecurityPolicy = DashboardPage.Policy;
        return Responses.SendAsync(context, "text/html", DashboardPage.Html);
    }
}

using System.Globalization;

namespace JsonEngine.Cli.Tests;

/// <summary>What a viewer does on the dashboard. Each step returns once the view that it leads to is there.</summary>
internal static class Viewing
{
    public static Task ReadyAsync(this OpenPage page) => page.UntilAsync("document.querySelector('#content[aria-busy=false]')");

    public static Task UntilAsync(this OpenPage page, string condition) =>
        page.Tab.WaitForExpressionAsync($"Boolean({condition})", new() { Timeout = 120_000, PollingInterval = 20 });

    public static async Task VisitAsync(this OpenPage page, string relativeAddress)
    {
        await page.Tab.GoToAsync(new Uri(new Uri(page.Tab.Url), relativeAddress).AbsoluteUri, timeout: 120_000);
        await page.ReadyAsync();
    }

    // The element is found and clicked in one step, since a live view may be drawn anew between two.
    public static async Task ClickAsync(this OpenPage page, string selector, string text = "")
    {
        await page.Tab.EvaluateFunctionAsync(
            "(selector, text) => [...document.querySelectorAll(selector)].find(node => node.textContent.includes(text)).click()",
            selector, text);
        await page.ReadyAsync();
    }

    public static async Task PressAsync(this OpenPage page, params string[] keys)
    {
        foreach (string key in keys)
        {
            await page.Tab.Keyboard.PressAsync(key);
        }

        await page.ReadyAsync();
    }

    public static async Task EnterAsync(this OpenPage page, string field, string text)
    {
        await page.Tab.EvaluateFunctionAsync(
            "name => { const input = document.querySelector(`[name=${name}]`); input.focus(); input.select(); }", field);
        await page.Tab.Keyboard.SendCharacterAsync(text);
        await page.PressAsync("Enter");
    }

    public static async Task<string> TextAsync(this OpenPage page, string selector) => (await page.TextsAsync(selector))[0];

    /// <summary>Each row's cells, by their headings.</summary>
    public static Task<Dictionary<string, string>[]> RowsAsync(this OpenPage page, string card) =>
        page.Tab.EvaluateFunctionAsync<Dictionary<string, string>[]>(
            """
            card => [...document.querySelectorAll(`#${card} tbody tr`)].map(row => Object.fromEntries(
              [...row.cells].map((cell, index) => [row.closest('table').rows[0].cells[index].textContent, cell.textContent])))
            """,
            card);

    /// <summary>A count, a share in percent, dollars, or a time in milliseconds.</summary>
    public static double Number(string text) =>
        double.Parse(text.Split(' ')[0].Trim('$', '%'), CultureInfo.InvariantCulture)
            * (text.EndsWith(" s", StringComparison.Ordinal) ? 1000 : 1);
}

using Lazaret.Server.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Lazaret.Server.Workbench;

/// <summary>Takes in a request's content up to a limit.</summary>
internal static class RequestBody
{
    /// <summary>Content that states its length is refused before any of it is read.</summary>
    public static async Task CopyAsync(HttpContext context, Stream target, int mostMegabytes, string subject)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostMegabytes * 1_000_000L;
        try
        {
            await context.Request.Body.CopyToAsync(target, context.RequestAborted);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new ProblemException(
                error.StatusCode, "too-large", $"{subject} may have at most {mostMegabytes} MB. The command line takes more.");
        }
    }
}

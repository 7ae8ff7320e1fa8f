using System.Diagnostics;

namespace SmurfGen.Testing;

/// <summary>What a program left behind.</summary>
internal sealed record ProgramResult(int ExitCode, string Output, string Error)
{
    public string Text => Output + Error;
}

/// <summary>Finds and runs outside programs.</summary>
internal static class Programs
{
    /// <summary>The folder that holds SmurfGen.sln.</summary>
    public static string RepositoryRoot { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Why a test must be skipped, or null. CI never skips: there a missing program fails the test.</summary>
    public static string? SkipReason(string[] programs)
    {
        string? missing = Array.Find(programs, program => !IsInstalled(program));
        bool inCi = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"));
        return missing is null || inCi ? null : $"{missing} is not installed.";
    }

    public static ProgramResult Run(string folder, string program, params string[] arguments) =>
        Run(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder });

    public static ProgramResult Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;

        // An MSBuild node that outlived its build would keep these pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} did not end.");
        }

        return new ProgramResult(process.ExitCode, output.Result, error.Result);
    }

    private static bool IsInstalled(string program) => Path.IsPathRooted(program)
        ? File.Exists(program)
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .Any(path => File.Exists(path) || File.Exists(path + ".exe"));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "SmurfGen.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

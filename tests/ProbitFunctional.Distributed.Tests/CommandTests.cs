using System.Diagnostics;

namespace ProbitFunctional.Distributed.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Session session = new();

    [Theory]
    [InlineData("sample absent --formula y~x --workers local:2 --loo", "--loo needs a value for each row")]
    [InlineData("fit - --formula y~x --workers local:2", "cannot read standard input")]
    [InlineData("predict model.json absent --workers local:2", "probit predict does not run on workers")]
    [InlineData("evaluate model.json absent --workers local:2", "probit evaluate does not run on workers")]
    [InlineData("fit absent --formula y~x --workers local:0", "from 1 to 64")]
    [InlineData("fit absent --formula y~x --workers 4", "must be local:N")]
    [InlineData("fit absent --formula y~x --workers local:2 --listen 127.0.0.1", "Leave out --listen")]
    [InlineData("fit absent --formula y~x --listen 127.0.0.1", "--listen is for a run with --workers")]
    [InlineData("worker --join redis://127.0.0.1:1", "--root is missing")]
    [InlineData("worker --root absent --join redis://127.0.0.1:1", "is not a folder")]
    [InlineData("worker --root . --join redis://127.0.0.1:1 --listen 192.0.2.1", "so it needs --certificate")]
    [InlineData("worker --root . --join redis://127.0.0.1:1 --listen 0.0.0.0", "must be the one address")]
    [InlineData("worker --root . --join redis://127.0.0.1:1 --certificate absent.pem", "\"absent.pem\" does not exist")]
    public void What_cannot_work_is_refused_before_anything_starts(string line, string mention) => session.Run(line.Split(' ')).IsRefusal(mention);

    [Theory]
    [InlineData("fit absent --formula y~x --workers redis://:hunter2@127.0.0.1:port")]
    [InlineData("fit absent --formula y~x --workers redis:/user:hunter2@127.0.0.1:1")]
    [InlineData("fit absent --formula y~x --workers redis://127.0.0.1:1?password=hunter2")]
    [InlineData("fit absent --formula y~x --workers 127.0.0.1:1,password=hunter2")]
    [InlineData("fit absent --formula y~x redis://:hunter2@127.0.0.1:1")]
    [InlineData("fit redis://:hunter2@127.0.0.1:1 --formula y~x")]
    [InlineData("worker --root . --join x --listen=redis://:hun@ter2/hunter2@127.0.0.1:1")]
    public void No_refusal_shows_a_password(string line)
    {
        Ran refusal = session.Run(line.Split(' '));

        refusal.IsRefusal();
        Assert.DoesNotContain("ter2", refusal.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_wrong_password_is_told_from_an_absent_server_and_neither_shows_it()
    {
        string certificate = session.Write("member.pem", Credentials.NewPem()), address;
        Ran Join(string at) => session.Run("worker", "--root", session.Folder, $"--join={at}", "--certificate", certificate);
        using (var redis = new RedisServer())
        {
            address = redis.Address(password: "hunter2");
            Assert.Equal(
                new(ExitCode.Failure, "", $"Error: Redis at redis://127.0.0.1:{redis.Port} refused the login. Check the password in the address or in PROBIT_REDIS_PASSWORD.\n"), Join(address));
        }

        Assert.Matches(@"^Error: Redis at redis://127\.0\.0\.1:\d+ does not answer", Join(address).Error);
    }

    [SkippableFact]
    public void A_run_without_workers_loads_nothing_of_Orleans()
    {
        using var processes = new Processes();
        Process run = processes.Start("fit", Session.Anes, "--formula", "vote ~ age", "--effects", "--live");
        Processes.Until(run, "until you press Ctrl+C");

        string loaded = File.ReadAllText($"/proc/{run.Id}/maps");

        Assert.Contains("ProbitFunctional.Kernels.dll", loaded, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"Orleans|Redis|ProbitFunctional\.Distributed\.dll", loaded);
    }

    public void Dispose() => session.Dispose();
}

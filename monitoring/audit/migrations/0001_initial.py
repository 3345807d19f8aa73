import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from monitoring.audit import triggers


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("chain", models.CharField(max_length=60)),
                ("number", models.PositiveBigIntegerField()),
                ("at", models.DateTimeField()),
                ("closed", models.BooleanField()),
                ("actor_name", models.TextField()),
                ("actor_email", models.TextField()),
                (
                    "topic",
                    models.CharField(
                        choices=[
                            ("account", "Account"),
                            ("role", "Role"),
                            ("token", "Token"),
                            ("trial", "Trial"),
                            ("plan", "Plan"),
                            ("upload", "Upload"),
                            ("run", "Run"),
                            ("release", "Release"),
                            ("meeting", "Meeting"),
                            ("view", "View"),
                            ("download", "Download"),
                            ("refusal", "Refusal"),
                        ],
                        max_length=20,
                    ),
                ),
                ("sentence", models.TextField()),
                ("subject", models.TextField()),
                ("subject_id", models.CharField(max_length=36)),
                (
                    "exposure",
                    models.CharField(
                        blank=True,
                        choices=[("", "None"), ("coded", "Coded"), ("unblinded", "Unblinded")],
                        max_length=20,
                    ),
                ),
                ("previous", models.CharField(max_length=64)),
                ("digest", models.CharField(max_length=64)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "trial",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="access.trial"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
                "indexes": [models.Index(fields=["trial", "at"], name="entries_by_time")],
                "constraints": [models.UniqueConstraint(fields=("chain", "number"), name="chain_never_forks")],
            },
        ),
        migrations.RunPython(
            lambda apps, editor: triggers.install(editor.connection),
            lambda apps, editor: triggers.remove(editor.connection),
        ),
    ]
